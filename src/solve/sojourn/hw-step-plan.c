/* Turns the terms of a level's forward equation (hw-level-rates.h) into the passes of
 * hw-step-plan.h: first the buffers of each phase, then its passes, then their coefficients for
 * each lane. */

#include "solve/sojourn/hw-step-plan.h"

/* Such a phase is read once more after its pass, by hw_kernel_add_overtaking(). */
static gboolean
is_overtaken (const HwStepPlan *self, int p)
{
  return self->n_overtaken > 0 && self->level->phases[p].servers >= self->chain->first_position;
}

/* A phase needs a second buffer if its old values are read after its own pass. */
static void
assign_buffers (HwStepPlan *self)
{
  const HwLevelRates *level = self->level;

  for (int p = 0; p < level->n_phases; p++)
    self->buffers[p][0] = self->buffers[p][1] = p;
  for (int p = 0; p < level->n_phases; p++)
    for (int i = 0; i < level->phases[p].n_terms; i++)
      {
        const int from = level->phases[p].terms[i].from;

        if (self->buffers[from][1] == from && (from > p || (from == p && is_overtaken (self, p))))
          self->buffers[from][1] = self->n_buffers++;
      }
}

/* Puts a @term into a pass of phase @p, from its @first on, that has none of that kind yet; or else
 * into a new one. */
static void
add_term (HwStepPlan *self, HwPass *first, int p, const HwTerm *term)
{
  HwPass *pass = first;

  while (pass < self->end && (term->departs ? pass->serve : pass->inner) > 0)
    pass++;
  if (pass == self->end)
    {
      *self->end++ = (HwPass){ .stay = 1, .servers = first->servers };
      for (int odd = 0; odd < 2; odd++)
        pass->operands[odd] =
            (HwOperands){ .to = self->buffers[p][!odd], .own = self->buffers[p][!odd] };
    }
  *(term->departs ? &pass->serve : &pass->inner) = term->weight;
  for (int odd = 0; odd < 2; odd++)
    *(term->departs ? &pass->operands[odd].departing : &pass->operands[odd].other) =
        self->buffers[term->from][odd];
}

/* Its terms from itself go into the first pass, which alone still sees its old values. */
static void
add_phase (HwStepPlan *self, int p)
{
  const HwPhaseRates *phase = &self->level->phases[p];
  const double arrive = self->chain->arrive;
  HwPass *first = self->end++;

  *first = (HwPass){ .stay = MAX (0, 1 - arrive - phase->inner - phase->departure),
                     .arrive = arrive,
                     .servers = phase->servers };
  for (int odd = 0; odd < 2; odd++)
    first->operands[odd] =
        (HwOperands){ .to = self->buffers[p][!odd], .own = self->buffers[p][odd] };
  for (int is_own = 1; is_own >= 0; is_own--)
    for (const HwTerm *term = phase->terms; term < phase->terms + phase->n_terms; term++)
      if ((term->from == p) == is_own)
        add_term (self, first, p, term);
}

/* With all c servers busy, c − j of them serve those behind a customer in position j. At the last
 * position, x(j + 1) = ρ · x(j) turns a departure into a term of its own. */
static void
set_lane_weights (const HwStepPlan *self, const HwPass *pass, int kind)
{
  const HwTaggedChain *chain = self->chain;
  const int first = hw_tile_start (chain, kind);
  const double per_server = pass->serve / pass->servers;
  HwLaneWeights *weights = &pass->weights[kind];

  for (int i = 0; i < HW_BLOCK; i++)
    {
      const int behind = kind < self->n_overtaken ? MAX (0, pass->servers - first - i) : 0;

      weights->stay[i] = pass->stay;
      weights->stay_lumped[i] = pass->stay + pass->arrive + per_server * behind;
      weights->advance[i] = pass->serve - per_server * behind;
      weights->leave[i] = first + i <= pass->servers ? per_server : 0;
    }
  if (kind > self->n_overtaken)
    {
      const int lane = hw_lane_of (chain, chain->last_position);

      weights->stay[lane] += pass->serve * chain->tail_ratio;
      weights->stay_lumped[lane] += pass->serve * chain->tail_ratio;
    }
}

static void
add_lane_weights (HwStepPlan *self)
{
  const int n_kinds = self->n_overtaken + 1 + (self->tail_tile >= 0);

  self->memory =
      g_malloc_n ((gsize) ((self->end - self->passes) * n_kinds + 1), sizeof (HwLaneWeights));

  HwLaneWeights *weights = (HwLaneWeights *) hw_align (self->memory);

  for (HwPass *pass = self->passes; pass < self->end; pass++, weights += n_kinds)
    {
      pass->weights = weights;
      for (int kind = 0; kind < n_kinds; kind++)
        set_lane_weights (self, pass, kind);
    }
}

void
hw_step_plan_init (HwStepPlan *self, const HwTaggedChain *chain, int m)
{
  const HwLevelRates *level = &chain->levels[m];
  const gboolean overtakes = level->most_servers > 1 && level->most_servers >= chain->first_unsafe;
  const gboolean has_tail = m == chain->highest && chain->tail_ratio > 0;
  HwPass *passes = g_new (HwPass, (gsize) level->n_phases * HW_MAX_TERMS);

  *self = (HwStepPlan){
    .chain = chain,
    .level = level,
    .passes = passes,
    .end = passes,
    .buffers = g_malloc_n ((gsize) level->n_phases, sizeof *self->buffers),
    .n_buffers = level->n_phases,
    .n_overtaken = overtakes ? hw_tile_of (chain, level->most_servers) + 1 : 0,
    .n_near_head = hw_tile_of (chain, level->most_servers + 1) + 1,
    .tail_tile = has_tail ? hw_tile_of (chain, chain->last_position) : -1,
  };
  assign_buffers (self);
  for (int p = level->n_phases - 1; p >= 0; p--)
    add_phase (self, p);
  add_lane_weights (self);
}

void
hw_step_plan_clear (HwStepPlan *self)
{
  g_free (self->passes);
  g_free (self->buffers);
  g_free (self->memory);
}
