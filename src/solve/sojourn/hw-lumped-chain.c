/* Uniformisation of the lumped chain (hw-lumped-chain.h), by the passes of the full one. A tile is
 * one row here, and the value that is shifted into it is the first of the next row. */

#include "solve/sojourn/hw-lumped-chain.h"

#include <math.h>

void
hw_lumped_chain_init (HwLumpedChain *self, const HwStepPlan *plan)
{
  const HwTaggedChain *chain = plan->chain;
  const int last_tile = hw_tile_of (chain, MAX (chain->first_position, plan->level->ceiling + 1));

  *self = (HwLumpedChain){ plan, HW_NO_TILE_STORE };
  hw_tile_store_allocate (&self->store, plan, (HwExtent){ 0, MAX (last_tile, plan->tail_tile) });
}

void
hw_lumped_chain_clear (HwLumpedChain *self)
{
  g_free (self->store.memory);
}

void
hw_lumped_chain_copy_tile (HwLumpedChain *self, const HwLumpedChain *other, int tile)
{
  if (tile < other->store.rows.first || tile > other->store.rows.last)
    return;
  for (int p = 0; p < self->plan->level->n_phases; p++)
    memcpy (hw_lumped_chain_occupy (self, p, tile), hw_tile_store_at (&other->store, p, tile),
            sizeof (HwBlock));
}

void
hw_lumped_chain_drop_tile (HwLumpedChain *self, int tile)
{
  if (self->store.rows.last == tile)
    hw_tile_store_clear_row (&self->store, self->plan, self->store.rows.last--);
}

/* Tiles near the head and that of the tail have weights or outflows of their own, and go one by
 * one. All between them go in one run. */
G_ALWAYS_INLINE static inline void
take_pass (const HwStepPlan *plan, const HwTileStore *store, const HwPass *pass, int odd,
           HwOutflow *flow)
{
  const int departing = pass->operands[odd].departing, last = store->rows.last;
  _Alignas(sizeof (HwBlock)) double sums[HW_BLOCK];

  for (HwExtent run = { store->rows.first }; run.first <= last; run.first = run.last + 1)
    {
      run.last = run.first < plan->n_near_head ? run.first
                                               : MAX (run.first, last - (last == plan->tail_tile));
      hw_kernel_run (&(HwKernelArgs){ pass, hw_step_plan_kind (plan, run.first), store, run, odd,
                                      TRUE, hw_tile_store_at (store, departing, run.first + 1) },
                     sums);
      hw_outflow_add (flow, plan, pass, run.first, sums);
    }
}

HW_KERNEL static void
take_round (const HwStepPlan *plan, HwTileStore store, HwOutflow *flows)
{
  const HwTaggedChain *chain = plan->chain;

  for (int step = 0; step < HW_ROUND; step++)
    {
      for (const HwPass *pass = plan->passes; pass < plan->end; pass++)
        take_pass (plan, &store, pass, step % 2, &flows[step]);
      for (int tile = store.rows.first;
           tile <= store.rows.last && hw_tile_start (chain, tile) < chain->first_unsafe; tile++)
        flows[step].became_safe +=
            hw_tile_store_take_safe (&store, plan, tile, (HwExtent){ tile, tile }, !(step % 2));
    }
}

/* In one round, mass can move down by one tile. */
void
hw_lumped_chain_advance (HwLumpedChain *self, HwOutflow *flows)
{
  if (hw_extent_is_empty (self->store.rows))
    return;
  self->store.rows.first = MAX (0, self->store.rows.first - 1);
  take_round (self->plan, self->store, flows);
}

static gboolean
drop_if_negligible (const HwLumpedChain *self, int tile, double negligible, double *dropped)
{
  const double mass = hw_tile_store_mass (&self->store, self->plan, tile, tile);

  if (mass >= negligible)
    return FALSE;
  *dropped += mass;
  hw_tile_store_clear_row (&self->store, self->plan, tile);
  return TRUE;
}

double
hw_lumped_chain_trim (HwLumpedChain *self, double negligible)
{
  HwExtent kept = self->store.rows;
  double dropped = 0;

  while (kept.first <= kept.last && drop_if_negligible (self, kept.last, negligible, &dropped))
    kept.last--;
  while (kept.first < kept.last && drop_if_negligible (self, kept.first, negligible, &dropped))
    kept.first++;
  self->store.rows = hw_extent_is_empty (kept) ? HW_NO_EXTENT : kept;
  return dropped;
}

HwGeometricFit
hw_lumped_chain_fit (const HwLumpedChain *self, double too_far)
{
  const HwTaggedChain *chain = self->plan->chain;
  const int tail_phase = self->plan->level->n_phases - 1;
  const double *x = hw_tile_store_at (&self->store, tail_phase, 0), rho = chain->tail_ratio;
  const int first_waiting =
      self->plan->level->phases[tail_phase].servers + 1 - chain->first_position;
  const int last = chain->last_position - chain->first_position;
  double expected = x[first_waiting];
  HwGeometricFit fit = { .waiting = expected / (1 - rho) };

  for (int i = 0; i < first_waiting; i++)
    fit.in_service += x[i];
  for (int i = first_waiting + 1; i <= last && fit.distance <= too_far; i++)
    {
      expected = expected * rho + HW_DENORMAL_GUARD;
      fit.distance += fabs (x[i] - expected) / (i == last ? 1 - rho : 1);
    }
  for (int p = 0; p < tail_phase && fit.distance <= too_far; p++)
    for (int i = 0; i <= last; i++)
      fit.distance += hw_tile_store_at (&self->store, p, 0)[i];
  return fit;
}
