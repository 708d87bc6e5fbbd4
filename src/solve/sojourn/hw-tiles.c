/* Steps of the uniformised tagged chain, x ← x · P, as a stencil code that is tiled in time.
 *
 * A tile has eight positions j, one in each lane of a vector, and a row for each N = j + b. A step
 * is then the same for all lanes, and what crosses a threshold is a whole row:
 *
 *   x(N, j) ← stay · x(N, j) + arrive · x(N − 1, j) + serve · x(N + 1, j + 1) + inner transitions
 *
 * The customer only moves forward, so a tile depends only on the first lane of the tile after it.
 * So the tiles go from last to first, and each takes a round of eight steps while it is in the
 * cache, leaving that lane in the halo.
 *
 * After each round, the rows at either end of a tile are examined, as in fast adaptive
 * uniformisation (Mateescu and others, 2010). One with negligible mass is dropped. One whose mass
 * times the probability of a switch is negligible moves to the lumped chain of its level. Either
 * amount joins the error. */

#include "solve/sojourn/hw-tiles.h"

#include "solve/sojourn/hw-halo.h"

typedef struct
{
  HwStepPlan plan;
  HwLumpedChain lumped;
  HwTileStore *stores; /* by tile */
  int ceiling;         /* of N */
  double negligible;   /* in one row, with all its phases */
  HwHalo halo;

  /* Of the tile that is stepping, the rows whose first lane can hold mass. What has come through
   * the halo in this round has not got that far yet. */
  HwExtent halo_rows;
} Level;

struct HwTiles
{
  const HwTaggedChain *chain;
  double negligible; /* in one state */
  Level levels[HW_MAX_LEVELS], *lowest, *top;
  HwExtent live; /* the tiles that hold mass */
  int n_tiles;
  HwTiles *branch;
  double error;
};

/* From this N on, every position of a top-level tile has enough behind it to be lumped. */
static inline int
lumped_from (const HwTiles *self, int tile)
{
  return self->chain->lumped_behind + hw_tile_start (self->chain, tile + 1) - 1;
}

/* The rows that a step can reach: one past either end of the level. At the top, rows are lumped
 * only between rounds, so those of this tile and of the halo can both grow for a round. */
static inline HwExtent
reachable_rows (const HwTiles *self, const Level *level, int tile)
{
  const int first = MAX (level->plan.level->floor, hw_tile_start (self->chain, tile));
  const int last = level == self->top ? lumped_from (self, tile + 1) + HW_ROUND : level->ceiling;

  return (HwExtent){ first - 1, MIN (level->ceiling, last) + 1 };
}

static inline HwTileStore *
ensure_store (HwTiles *self, Level *level, int tile)
{
  HwTileStore *store = &level->stores[tile];

  if (G_UNLIKELY (store->memory == NULL))
    hw_tile_store_allocate (store, &level->plan, reachable_rows (self, level, tile));
  return store;
}

/* No tile after @last_tile will ever have mass. */
static void
ensure_halos (HwTiles *self, int last_tile)
{
  for (Level *level = self->lowest; level <= self->top && level->halo.memory == NULL; level++)
    hw_halo_init (&level->halo, &level->plan, reachable_rows (self, level, last_tile).last);
}

typedef enum
{
  KEEP,
  LUMP,
  DROP,
} Fate;

/* For some @mass with N = @n, at @position or before it. Anything but KEEP joins the error. */
G_ALWAYS_INLINE static inline Fate
decide (HwTiles *self, const Level *level, int n, int position, double mass, double negligible)
{
  if (mass < negligible)
    {
      self->error += mass;
      return DROP;
    }

  const double error =
      mass
      * hw_switching_bound_at (&self->chain->switching, (int) (level - self->levels), n, position);

  if (error >= negligible)
    return KEEP;
  self->error += error;
  return LUMP;
}

/* Adds those who start at a @position of level @m, where N is that position. */
static void
add_initial (HwTiles *self, int m, int position)
{
  const HwTaggedChain *chain = self->chain;
  const HwLevelRates *rates = &chain->levels[m];
  const double *initial = hw_tagged_chain_initial (chain, m, position);
  const int tile = hw_tile_of (chain, position);
  Level *level = &self->levels[m];
  double mass = 0;

  for (int p = 0; p < rates->n_phases; p++)
    mass += hw_tagged_chain_is_safe (chain, &rates->phases[p], position) ? 0 : initial[p];
  if (position == chain->last_position)
    mass /= 1 - chain->tail_ratio;

  const Fate fate = level == self->top && chain->lumped_behind == 0 && mass > 0
                        ? LUMP
                        : decide (self, level, position, position, mass, self->negligible);

  if (fate == DROP)
    return;

  HwTileStore *store = fate == KEEP ? ensure_store (self, level, tile) : &level->lumped.store;
  const int row = fate == KEEP ? position : tile;

  for (int p = 0; p < rates->n_phases; p++)
    if (!hw_tagged_chain_is_safe (chain, &rates->phases[p], position))
      hw_tile_store_at (store, p, row)[hw_lane_of (chain, position)] = initial[p];
  hw_extent_include (&store->rows, row);
  if (fate == KEEP)
    hw_extent_include (&self->live, tile);
}

static void
init_level (HwTiles *self, int m)
{
  const HwTaggedChain *chain = self->chain;
  const gboolean is_unbounded = m == chain->highest && chain->tail_ratio > 0;
  const HwExtent positions = hw_extent_within (
      hw_tagged_chain_positions (chain, m),
      (HwExtent){ chain->first_position, hw_tile_start (chain, self->n_tiles) - 1 });
  Level *level = &self->levels[m];

  *level = (Level){ .stores = g_new (HwTileStore, self->n_tiles),
                    .ceiling = is_unbounded ? G_MAXINT / 2 : chain->levels[m].ceiling,
                    .negligible = self->negligible * HW_BLOCK * chain->levels[m].n_phases };
  hw_step_plan_init (&level->plan, chain, m);
  hw_lumped_chain_init (&level->lumped, &level->plan);
  for (int tile = 0; tile < self->n_tiles; tile++)
    level->stores[tile] = HW_NO_TILE_STORE;
  for (int j = positions.first; j <= positions.last; j++)
    add_initial (self, m, j);
}

static HwTiles *
tiles_new (const HwTaggedChain *chain, int last_position, double negligible)
{
  HwTiles *self = g_new (HwTiles, 1);

  *self = (HwTiles){
    .chain = chain,
    .negligible = negligible,
    .lowest = &self->levels[chain->lowest],
    .top = &self->levels[chain->highest],
    .live = HW_NO_EXTENT,
    .n_tiles = hw_tile_of (chain, MAX (chain->first_position, last_position)) + 1,
  };
  for (int m = chain->lowest; m <= chain->highest; m++)
    init_level (self, m);
  return self;
}

HwTiles *
hw_tiles_new (const HwTaggedChain *chain, double negligible)
{
  return tiles_new (chain, chain->last_position, negligible);
}

HwTiles *
hw_tiles_branch (HwTiles *self, const HwTaggedChain *chain)
{
  self->branch =
      tiles_new (chain, MIN (chain->most_servers, chain->last_position), self->negligible);
  ensure_halos (self->branch, self->branch->n_tiles - 1);
  return self->branch;
}

void
hw_tiles_free (HwTiles *self)
{
  for (Level *level = self->lowest; level <= self->top; level++)
    {
      for (int tile = 0; tile < self->n_tiles; tile++)
        g_free (level->stores[tile].memory);
      g_free (level->stores);
      hw_halo_clear (&level->halo);
      hw_lumped_chain_clear (&level->lumped);
      hw_step_plan_clear (&level->plan);
    }
  g_free (self);
}

/* The rows that can hold mass one step later. */
static inline HwExtent
widen (HwExtent rows, HwExtent reachable)
{
  return hw_extent_is_empty (rows)
             ? rows
             : hw_extent_within ((HwExtent){ rows.first - 1, rows.last + 1 }, reachable);
}

/* One step within a level, as if it had no thresholds. */
G_ALWAYS_INLINE static inline void
take_step (HwTiles *self, Level *level, int tile, HwExtent reachable, int step, HwOutflow *flow)
{
  const HwStepPlan *plan = &level->plan;
  const HwExtent rows =
      hw_extent_join (widen (level->stores[tile].rows, reachable), level->halo.rows[step]);

  level->halo.rows[step] =
      hw_extent_is_empty (level->halo_rows)
          ? HW_NO_EXTENT
          : (HwExtent){ level->halo_rows.first - 1, level->halo_rows.last - 1 };
  if (hw_extent_is_empty (rows))
    return;
  level->halo_rows = widen (level->halo_rows, reachable);
  ensure_store (self, level, tile)->rows = rows;

  const HwTileStore store = level->stores[tile];
  const int kind = hw_step_plan_kind (plan, tile), first = hw_tile_start (self->chain, tile);
  double *halo = hw_halo_at (&level->halo, 0, rows.first) + step;

  for (const HwPass *pass = plan->passes; pass < plan->end; pass++)
    {
      const HwKernelArgs args = { pass, kind, &store, rows, step % 2, FALSE, halo };
      _Alignas(sizeof (HwBlock)) double sums[HW_BLOCK];

      hw_kernel_run (&args, sums);
      if (pass->serve == 0)
        continue;
      halo += level->halo.stride;
      if (tile < plan->n_overtaken && first <= pass->servers)
        hw_kernel_add_overtaking (&args, first);
      hw_outflow_add (flow, plan, pass, tile, sums);
    }
}

/* Moves the row @n, which lies past an @end of its level, to the neighbouring level. Past the
 * capacity, the arrival is lost, and the row goes back to n − 1. */
G_ALWAYS_INLINE static inline void
move_crossed_row (HwTiles *self, Level *from, int tile, int n, HwEnd end, int odd)
{
  const HwLevelRates *rates = from->plan.level;
  Level *to = end == HW_END_FLOOR ? from - 1 : from + (from < self->top);
  const int target = to == from ? n - 1 : to == self->top ? MIN (n, lumped_from (self, tile)) : n;
  HwTileStore *store = ensure_store (self, to, tile);

  for (int p = 0; p < rates->n_phases; p++)
    {
      const HwCrossing *crossing = &rates->phases[p].crossings[end];
      double *row = hw_tile_store_at (&from->stores[tile], from->plan.buffers[p][odd], n);

      for (int i = 0; i < crossing->count; i++)
        hw_row_add (hw_tile_store_at (store, to->plan.buffers[crossing->phases[i]][odd], target),
                    row, crossing->shares[i]);
      memset (row, 0, sizeof (HwBlock));
    }
  hw_extent_include (&store->rows, target);
  if (to != from)
    hw_extent_include (&to->halo_rows, target);
}

G_ALWAYS_INLINE static inline void
apply_thresholds (HwTiles *self, Level *level, int tile, int odd)
{
  HwExtent *rows = &level->stores[tile].rows;

  /* N is never below j. That row was only stepped to write the halo. */
  if (rows->first < hw_tile_start (self->chain, tile))
    rows->first++;
  else if (rows->first < level->plan.level->floor)
    move_crossed_row (self, level, tile, rows->first++, HW_END_FLOOR, odd);
  if (rows->last > level->ceiling)
    move_crossed_row (self, level, tile, rows->last--, HW_END_CEILING, odd);
  if (hw_extent_is_empty (*rows))
    *rows = HW_NO_EXTENT;
  level->halo_rows = hw_extent_within (level->halo_rows, *rows);
}

/* Lumps the states of a top-level tile that have enough behind: in each of its last rows, one more
 * lane than in the row before. Returns the rows that are left. */
G_ALWAYS_INLINE static inline HwExtent
lump_enough_behind (HwTiles *self, int tile)
{
  Level *top = self->top;
  const HwTileStore store = top->stores[tile];
  const int whole = lumped_from (self, tile), first = MAX (store.rows.first, whole + 1 - HW_BLOCK);
  HwExtent rows = store.rows;

  for (int p = 0; p < top->plan.level->n_phases && first <= rows.last; p++)
    {
      double *lumped = hw_lumped_chain_occupy (&top->lumped, p, tile);

      for (int n = first; n <= rows.last; n++)
        hw_row_move (lumped, hw_tile_store_at (&store, p, n), n + HW_BLOCK - whole);
    }
  for (; rows.last >= MAX (rows.first, whole); rows.last--)
    hw_tile_store_clear_row (&store, &top->plan, rows.last);
  return rows;
}

/* Lumps or drops the row @n, if that is accurate enough, and returns whether it did. */
G_ALWAYS_INLINE static inline gboolean
prune_row (HwTiles *self, Level *level, int tile, int n)
{
  const HwTileStore *store = &level->stores[tile];
  const double mass = hw_tile_store_mass (store, &level->plan, tile, n);
  const Fate fate =
      decide (self, level, n, hw_tile_start (self->chain, tile + 1) - 1, mass, level->negligible);

  if (fate == KEEP)
    return FALSE;
  for (int p = 0; p < level->plan.level->n_phases && fate == LUMP; p++)
    hw_row_add (hw_lumped_chain_occupy (&level->lumped, p, tile), hw_tile_store_at (store, p, n),
                1);
  hw_tile_store_clear_row (store, &level->plan, n);
  return TRUE;
}

G_ALWAYS_INLINE static inline void
prune (HwTiles *self, Level *level, int tile)
{
  HwExtent rows = level == self->top ? lump_enough_behind (self, tile) : level->stores[tile].rows;

  while (rows.first <= rows.last && prune_row (self, level, tile, rows.last))
    rows.last--;
  while (rows.first < rows.last && prune_row (self, level, tile, rows.first))
    rows.first++;
  level->stores[tile].rows = hw_extent_is_empty (rows) ? HW_NO_EXTENT : rows;
  if (!hw_extent_is_empty (rows))
    hw_extent_include (&self->live, tile);
}

HW_KERNEL static void
advance_tile (HwTiles *self, int tile, HwOutflow *flows)
{
  Level *const lowest = self->lowest, *const top = self->top;
  const gboolean has_safe = hw_tile_start (self->chain, tile) < self->chain->first_unsafe;
  HwExtent reachable[HW_MAX_LEVELS];

  for (Level *level = lowest; level <= top; level++)
    {
      level->halo_rows = level->stores[tile].rows;
      reachable[level - lowest] = reachable_rows (self, level, tile);
    }
  for (int step = 0; step < HW_ROUND; step++)
    {
      const int odd_after = !(step % 2);

      for (Level *level = lowest; level <= top; level++)
        take_step (self, level, tile, reachable[level - lowest], step, &flows[step]);
      for (Level *level = lowest; level <= top; level++)
        apply_thresholds (self, level, tile, odd_after);
      for (Level *level = lowest; level <= top && has_safe; level++)
        if (!hw_extent_is_empty (level->stores[tile].rows))
          flows[step].became_safe += hw_tile_store_take_safe (
              &level->stores[tile], &level->plan, tile, level->stores[tile].rows, odd_after);
    }
  for (Level *level = lowest; level <= top; level++)
    prune (self, level, tile);
}

static void
copy_halos_to_branch (const HwTiles *self)
{
  HwTiles *branch = self->branch;
  const int last_tile = branch->n_tiles - 1;

  for (int m = self->chain->lowest; m <= self->chain->highest; m++)
    if (hw_halo_copy (&branch->levels[m].halo, &self->levels[m].halo,
                      m == self->chain->highest ? lumped_from (branch, last_tile) : G_MAXINT))
      hw_extent_include (&branch->live, last_tile);
}

static void
advance_live_tiles (HwTiles *self, HwOutflow *flows)
{
  const HwExtent live = self->live;

  ensure_halos (self, live.last);
  self->live = HW_NO_EXTENT;
  for (int tile = live.last; tile >= MAX (0, live.first - 1); tile--)
    {
      advance_tile (self, tile, flows);
      if (self->branch != NULL && tile == self->branch->n_tiles)
        copy_halos_to_branch (self);
    }
  /* What tile 0 has left in the halo has been counted as an outflow. */
  for (Level *level = self->lowest; level <= self->top; level++)
    hw_halo_empty (&level->halo);
}

/* The lumped chains go first, since what joins them has already taken this round. Those of a branch
 * borrow their next tile from @self for the round, in place of a halo. */
void
hw_tiles_advance (HwTiles *self, HwOutflow *flows)
{
  memset (flows, 0, HW_ROUND * sizeof *flows);
  for (int m = self->chain->lowest; m <= self->chain->highest; m++)
    {
      HwLumpedChain *lumped = &self->levels[m].lumped;

      if (self->branch != NULL)
        hw_lumped_chain_copy_tile (&self->branch->levels[m].lumped, lumped, self->branch->n_tiles);
      hw_lumped_chain_advance (lumped, flows);
      hw_lumped_chain_drop_tile (lumped, self->n_tiles);
    }
  if (!hw_extent_is_empty (self->live))
    advance_live_tiles (self, flows);
  for (Level *level = self->lowest; level <= self->top; level++)
    self->error += hw_lumped_chain_trim (&level->lumped, level->negligible);
}

const HwLumpedChain *
hw_tiles_only_lumped (const HwTiles *self)
{
  for (const Level *level = self->lowest; level < self->top; level++)
    if (!hw_extent_is_empty (level->lumped.store.rows))
      return NULL;
  return hw_extent_is_empty (self->live) ? &self->top->lumped : NULL;
}

double
hw_tiles_error (const HwTiles *self)
{
  return self->error;
}
