#include "solve/sojourn/hw-chain.h"

#include "solve/sojourn/hw-strips.h"

#define EXPECTED_STEPS 512

typedef struct
{
  const HwStencil *stencil;
  HwStrips *strips;
  HwStrips *unserved;      /* if any can be sent back: a branch for those who have never begun */
  double present, waiting; /* the mass that has not left, and that has not begun service */
  double safe;             /* that which is in service at a safe position */
} Chain;

static void
enter (Chain *self, const HwCustomer *customer, int level)
{
  const HwStencil *stencil = self->stencil;
  const HwGroup *group = &stencil->groups[level];
  const HwExtent positions = hw_stencil_positions (stencil, level);
  double waiting = 0, served = 0;

  for (int j = positions.first; j <= positions.last; j++)
    for (int p = 0; p < group->n_planes; p++)
      {
        const double mass = hw_customer_entries (customer, level, j)[p];

        if (j > group->planes[p].servers)
          waiting += j == stencil->last_position ? mass / (1 - stencil->ratio) : mass;
        else
          served += mass;
        if (hw_stencil_is_safe (stencil, &group->planes[p], j))
          self->safe += mass;
      }
  self->waiting += waiting;
  self->present += waiting + served;
  hw_strips_enter (self->strips, level);
  if (self->unserved != NULL)
    hw_strips_enter (self->unserved, level);
}

static gboolean
is_all_safe (const HwStencil *stencil)
{
  return stencil->first_unsafe > stencil->most_servers;
}

static gboolean
sends_back (const HwStencil *stencil)
{
  for (int m = stencil->lowest; m <= stencil->highest; m++)
    if (stencil->groups[m].fewest_servers < stencil->most_servers)
      return !is_all_safe (stencil);
  return FALSE;
}

/* Before a customer is in service, nobody behind can leave, so those need no margin. */
static HwStencil
stop_at_service (const HwStencil *stencil)
{
  HwStencil result = *stencil;
  HwGroup *top = &result.groups[result.highest];

  result.first_unsafe = result.most_servers + 1;
  top->final_row = MAX (0, top->floor - 1);
  return result;
}

static void
take_round (Chain *self, HwSteps *sojourn, HwSteps *waiting)
{
  HwFlow flows[HW_ROUND];
  double departed[HW_ROUND], began[HW_ROUND];

  hw_strips_advance (self->strips, flows);
  for (int i = 0; i < HW_ROUND; i++)
    {
      const double released = self->safe * self->stencil->safe_departure;

      self->safe += flows[i].absorbed - released;
      self->present -= departed[i] = flows[i].departed + released;
    }
  if (self->unserved != NULL)
    hw_strips_advance (self->unserved, flows);
  for (int i = 0; i < HW_ROUND; i++)
    self->waiting -= began[i] = self->unserved != NULL || is_all_safe (self->stencil)
                                    ? flows[i].absorbed
                                    : flows[i].reached;
  g_array_append_vals (sojourn->leaving, departed, HW_ROUND);
  g_array_append_vals (waiting->leaving, began, HW_ROUND);
}

static gboolean
is_empty (const HwStrips *strips)
{
  const HwLine *line = hw_strips_last_line (strips);

  return line != NULL && hw_extent_is_empty (line->sheet.rows);
}

/* Sets the rests, if all that is left only shrinks from now on. An open line that is geometric
 * from position 1 on is an M/M/1 queue in its steady state. */
static gboolean
finish (const Chain *self, double tolerance, HwSteps *sojourn, HwSteps *waiting)
{
  const HwStencil *stencil = self->stencil;
  const HwLine *line = hw_strips_last_line (self->strips);

  if (is_empty (self->strips) && (self->unserved == NULL || is_empty (self->unserved)))
    {
      sojourn->rest = self->safe;
      sojourn->decay = stencil->safe_departure;
      return TRUE;
    }
  if (line == NULL || stencil->ratio == 0)
    return FALSE;

  /* Rounding alone keeps the line about 10⁻¹² of its mass from the shape. */
  const double idle = 1 - stencil->ratio, present = line->sheet.cells[0] / idle;
  const double allowed = MAX (tolerance, 1e-12 * present), misfit = hw_line_misfit (line, allowed);

  if (misfit > allowed)
    return FALSE;
  sojourn->rest = present;
  waiting->rest = present * stencil->ratio;
  sojourn->decay = waiting->decay = line->schedule->passes->serve * idle;
  sojourn->error_bound = misfit;
  return TRUE;
}

gboolean
hw_chain_solve (const HwCustomer *customer, const HwChainRequest *request, HwSteps *sojourn,
                HwSteps *waiting, HwJob *job, GError **error)
{
  const HwStencil *stencil = customer->stencil;
  const HwStencil until_served = stop_at_service (stencil);
  g_autoptr (HwStrips) strips = hw_strips_new (customer, request->negligible);
  g_autoptr (HwStrips) unserved = sends_back (stencil) && !request->skips_wait
                                      ? hw_strips_branch (strips, &until_served)
                                      : NULL;
  Chain self = { stencil, strips, unserved };

  for (int m = request->entered.first; m <= request->entered.last; m++)
    enter (&self, customer, m);

  *sojourn = *waiting = (HwSteps){ .rate = stencil->rate };
  sojourn->leaving = g_array_sized_new (FALSE, FALSE, sizeof (double), EXPECTED_STEPS);
  waiting->leaving = g_array_sized_new (FALSE, FALSE, sizeof (double), EXPECTED_STEPS);
  while (!finish (&self, request->misfit, sojourn, waiting))
    {
      if (sojourn->leaving->len > request->last_step)
        {
          sojourn->rest = MAX (0, self.present);
          waiting->rest = MAX (0, self.waiting);
          break;
        }
      if (!hw_job_report (job, MIN (1, sojourn->leaving->len / request->expected_steps), error))
        return FALSE;
      take_round (&self, sojourn, waiting);
    }
  sojourn->error_bound += hw_strips_dropped (strips);
  waiting->error_bound =
      sojourn->error_bound + (unserved != NULL ? hw_strips_dropped (unserved) : 0);
  sojourn->error_bound += stencil->risk;
  return TRUE;
}
