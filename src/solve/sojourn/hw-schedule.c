#include "solve/sojourn/hw-schedule.h"

/* Such a plane is read once more, for those behind who leave first. */
static gboolean
is_overtaken (const HwSchedule *self, int p)
{
  return self->n_serving > 0 && self->group->planes[p].servers >= self->stencil->origin;
}

static void
assign_buffers (HwSchedule *self)
{
  const HwGroup *group = self->group;

  for (int p = 0; p < group->n_planes; p++)
    self->buffers[p][0] = self->buffers[p][1] = p;
  for (int p = 0; p < group->n_planes; p++)
    for (int i = 0; i < group->planes[p].n_terms; i++)
      {
        const int from = group->planes[p].terms[i].from;

        if (self->buffers[from][1] == from && (from > p || (from == p && is_overtaken (self, p))))
          self->buffers[from][1] = self->n_buffers++;
      }
}

/* Returns a pass of the plane @p that has no such term yet. The first has the plane's own. */
static HwPass *
find_room (HwSchedule *self, HwPass *first, int p, const HwTerm *term)
{
  HwPass *pass = first;

  while (pass < self->end && (term->departs ? pass->serve : pass->inner) > 0)
    pass++;
  if (pass == self->end)
    {
      *self->end++ = (HwPass){ .stay = 1, .servers = first->servers };
      for (int odd = 0; odd < 2; odd++)
        pass->at[odd] = (HwOperands){ self->buffers[p][!odd], self->buffers[p][!odd] };
    }
  return pass;
}

static void
add_term (HwSchedule *self, HwPass *first, int p, const HwTerm *term)
{
  HwPass *pass = find_room (self, first, p, term);

  *(term->departs ? &pass->serve : &pass->inner) = term->weight;
  for (int odd = 0; odd < 2; odd++)
    *(term->departs ? &pass->at[odd].departing : &pass->at[odd].inner) =
        self->buffers[term->from][odd];
}

static void
add_plane (HwSchedule *self, int p, double arrive)
{
  const HwPlane *plane = &self->group->planes[p];
  HwPass *first = self->end++;

  *first = (HwPass){ .stay = MAX (0, 1 - arrive - plane->inner - plane->departure),
                     arrive,
                     .servers = plane->servers };
  for (int odd = 0; odd < 2; odd++)
    first->at[odd] = (HwOperands){ self->buffers[p][!odd], self->buffers[p][odd] };
  for (int is_own = 1; is_own >= 0; is_own--)
    for (const HwTerm *term = plane->terms; term < plane->terms + plane->n_terms; term++)
      if ((term->from == p) == is_own)
        add_term (self, first, p, term);
}

static void
weigh (const HwSchedule *self, const HwPass *pass, int kind)
{
  const HwStencil *stencil = self->stencil;
  const int first = hw_stencil_first_of (stencil, kind);
  const double each = pass->serve / pass->servers;
  HwWeights *weights = &pass->weights[kind];

  for (int i = 0; i < HW_BLOCK; i++)
    {
      const int behind = kind < self->n_serving ? MAX (0, pass->servers - first - i) : 0;

      weights->stay[i] = pass->stay;
      weights->stay_in_line[i] = pass->stay + pass->arrive + each * behind;
      weights->advance[i] = pass->serve - each * behind;
      weights->leave[i] = first + i <= pass->servers ? each : 0;
    }
  if (kind > self->n_serving)
    {
      const int lane = hw_stencil_lane_of (stencil, stencil->last_position);

      weights->stay[lane] += pass->serve * stencil->ratio;
      weights->stay_in_line[lane] += pass->serve * stencil->ratio;
    }
}

static void
add_weights (HwSchedule *self)
{
  const int n_kinds = self->n_serving + 1 + (self->open_strip >= 0);

  self->memory = g_new (HwWeights, (self->end - self->passes) * n_kinds + 1);

  HwWeights *weights = (HwWeights *) hw_align (self->memory);

  for (HwPass *pass = self->passes; pass < self->end; pass++, weights += n_kinds)
    {
      pass->weights = weights;
      for (int kind = 0; kind < n_kinds; kind++)
        weigh (self, pass, kind);
    }
}

/* Whether a @pass departs from its own plane, and gains from that of the @next pass. That one does
 * so too, or gains from nowhere, and is changed in place. */
static gboolean
leads_to (const HwPass *pass, const HwPass *next)
{
  for (int odd = 0; odd < 2; odd++)
    {
      const HwOperands ours = pass->at[odd], theirs = next->at[odd];

      if (ours.departing != ours.own || ours.inner != theirs.own || theirs.departing != theirs.own
          || theirs.to != theirs.own)
        return FALSE;
    }
  return pass->serve > 0 && pass->inner > 0 && next->serve > 0 && next->arrive == pass->arrive;
}

/* Whether the pass after the @last of a chain can join it. All but its @head have the same weights,
 * and neighbouring buffers. */
static gboolean
can_join (const HwPass *head, const HwPass *last)
{
  const HwPass *next = last + 1;

  return leads_to (last, next)
         && (last == head
             || (next->stay == last->stay && next->serve == last->serve
                 && next->servers == last->servers && next->at->own == last->at->own - 1
                 && last->inner == head->inner));
}

/* With exponential work, the phases of a start-up are such a chain. */
static void
join_passes (HwSchedule *self)
{
  for (HwPass *head = self->passes; head < self->end; head += 1 + head->n_joined)
    {
      const ptrdiff_t most = MIN (HW_MOST_JOINED, self->end - head - 1);
      int count = 0;

      while (count < most && can_join (head, head + count))
        count++;
      head->n_joined = count == 3 ? 2 : count;
    }
}

void
hw_schedule_init (HwSchedule *self, const HwStencil *stencil, int level)
{
  const HwGroup *group = &stencil->groups[level];
  const gboolean is_serving =
      group->most_servers > 1 && group->most_servers >= stencil->first_unsafe;
  const gboolean is_open = level == stencil->highest && stencil->ratio > 0;
  HwPass *passes = g_new (HwPass, (gsize) group->n_planes * HW_MAX_TERMS);

  *self = (HwSchedule){ stencil,
                        group,
                        passes,
                        passes,
                        g_malloc_n ((gsize) group->n_planes, sizeof *self->buffers),
                        group->n_planes,
                        is_serving ? hw_stencil_strip_of (stencil, group->most_servers) + 1 : 0,
                        is_open ? hw_stencil_strip_of (stencil, stencil->last_position) : -1,
                        hw_stencil_strip_of (stencil, group->most_servers + 1) + 1 };
  assign_buffers (self);
  for (int p = group->n_planes - 1; p >= 0; p--)
    add_plane (self, p, stencil->arrive);
  add_weights (self);
  if (HW_HAS_WIDE_VECTORS)
    join_passes (self);
}

void
hw_schedule_clear (HwSchedule *self)
{
  g_free (self->passes);
  g_free (self->buffers);
  g_free (self->memory);
}
