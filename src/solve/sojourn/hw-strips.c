/* A strip has eight positions, one in each lane, and a row for each N. A step is then the same for
 * all lanes, and what crosses a threshold is a whole row:
 *
 *   x(N, j) ← stay · x(N, j) + arrive · x(N − 1, j) + serve · x(N + 1, j + 1) + inner moves
 *
 * A strip needs only the first lane of the one after it. So each takes a whole round of steps
 * while it is in the cache, and leaves those lanes as the feed of the next.
 *
 * N matters only if it can change the level before the customer leaves. Once its mass times that
 * risk is negligible, a row moves to its level's line, and the product joins the error. */

#include "solve/sojourn/hw-strips.h"

#include "solve/sojourn/hw-feed.h"

#define DISMISSED_TOGETHER 4

/* Within a round, mass cannot cross a whole strip. */
G_STATIC_ASSERT (HW_ROUND <= HW_BLOCK);

typedef struct
{
  HwSchedule schedule;
  HwLine line;
  HwSheet *sheets; /* by strip */
  int ceiling;
  double negligible; /* in a row */
  HwFeed feed;

  /* In the strip that is stepping: its rows, without those that were only fed in this round. */
  HwExtent own;
} Level;

struct HwStrips
{
  const HwStencil *stencil;
  const HwCustomer *customer;
  double negligible;
  Level levels[HW_MAX_LEVELS], *lowest, *top;
  HwExtent live; /* strips */
  int n_strips;
  HwStrips *branch;
  double dropped;
};

/* From this N on, all of a strip is in the top level's final row. */
static inline int
final_n (const HwStrips *self, int strip)
{
  return self->top->schedule.group->final_row + hw_stencil_first_of (self->stencil, strip + 1) - 1;
}

/* The rows that a step can reach. Beyond the final one, those of this strip and of the feed both
 * grow for a round. */
static inline HwExtent
bounds_of (const HwStrips *self, const Level *level, int strip)
{
  const int last = level == self->top ? final_n (self, strip + 1) + HW_ROUND : level->ceiling;

  return (HwExtent){ MAX (level->schedule.group->floor, hw_stencil_first_of (self->stencil, strip))
                         - 1,
                     MIN (level->ceiling, last) + 1 };
}

static inline HwSheet *
open_sheet (HwStrips *self, Level *level, int strip)
{
  HwSheet *sheet = &level->sheets[strip];

  if (G_UNLIKELY (sheet->memory == NULL))
    hw_sheet_open (sheet, &level->schedule, bounds_of (self, level, strip));
  return sheet;
}

/* No @strip after this one will ever have mass. */
static void
open_feeds (HwStrips *self, int strip)
{
  for (Level *level = self->lowest; level <= self->top && level->feed.memory == NULL; level++)
    hw_feed_init (&level->feed, &level->schedule, bounds_of (self, level, strip).last);
}

static HwStrips *
strips_new (const HwCustomer *customer, const HwStencil *stencil, int last_position,
            double negligible)
{
  HwStrips *self = g_new (HwStrips, 1);

  self->stencil = stencil;
  self->customer = customer;
  self->negligible = negligible;
  self->lowest = &self->levels[stencil->lowest];
  self->top = &self->levels[stencil->highest];
  self->live = HW_NO_EXTENT;
  self->n_strips = hw_stencil_strip_of (stencil, MAX (stencil->origin, last_position)) + 1;
  self->branch = NULL;
  self->dropped = 0;
  for (int m = stencil->lowest; m <= stencil->highest; m++)
    {
      const HwGroup *group = &stencil->groups[m];
      Level *level = &self->levels[m];

      *level = (Level){ .sheets = g_new (HwSheet, self->n_strips),
                        level == self->top && stencil->ratio > 0 ? G_MAXINT / 2 : group->ceiling,
                        negligible * HW_BLOCK * group->n_planes };
      hw_schedule_init (&level->schedule, stencil, m);
      hw_line_init (&level->line, &level->schedule);
      for (int strip = 0; strip < self->n_strips; strip++)
        level->sheets[strip] = HW_NO_SHEET;
    }
  return self;
}

HwStrips *
hw_strips_new (const HwCustomer *customer, double negligible)
{
  return strips_new (customer, customer->stencil, customer->stencil->last_position, negligible);
}

HwStrips *
hw_strips_branch (HwStrips *self, const HwStencil *stencil)
{
  self->branch = strips_new (self->customer, stencil,
                             MIN (stencil->most_servers, stencil->last_position), self->negligible);
  open_feeds (self->branch, self->branch->n_strips - 1);
  return self->branch;
}

void
hw_strips_free (HwStrips *self)
{
  for (Level *level = self->lowest; level <= self->top; level++)
    {
      for (int strip = 0; strip < self->n_strips; strip++)
        g_free (level->sheets[strip].memory);
      g_free (level->sheets);
      hw_feed_clear (&level->feed);
      hw_line_clear (&level->line);
      hw_schedule_clear (&level->schedule);
    }
  g_free (self);
}

typedef enum
{
  KEEP,
  SEND_TO_LINE,
  DROP,
} Fate;

/* Anything but KEEP is counted in the error. */
static inline Fate
judge (HwStrips *self, const Level *level, int n, int position, double mass, double negligible)
{
  if (mass < negligible)
    {
      self->dropped += mass;
      return DROP;
    }

  const double error =
      mass * hw_customer_risk (self->customer, (int) (level - self->levels), n, position);

  if (error >= negligible)
    return KEEP;
  self->dropped += error;
  return SEND_TO_LINE;
}

static void
enter_at (HwStrips *self, int m, int position)
{
  const HwStencil *stencil = self->stencil;
  const HwGroup *group = &stencil->groups[m];
  const double *entries = hw_customer_entries (self->customer, m, position);
  const int strip = hw_stencil_strip_of (stencil, position);
  Level *level = &self->levels[m];
  double mass = 0;

  for (int p = 0; p < group->n_planes; p++)
    mass += hw_stencil_is_safe (stencil, &group->planes[p], position) ? 0 : entries[p];
  if (position == stencil->last_position)
    mass /= 1 - stencil->ratio;

  const Fate fate = group->final_row == 0 && mass > 0
                        ? SEND_TO_LINE
                        : judge (self, level, position, position, mass, self->negligible);

  if (fate == DROP)
    return;

  HwSheet *sheet = fate == KEEP ? open_sheet (self, level, strip) : &level->line.sheet;
  const int row = fate == KEEP ? position : strip;

  for (int p = 0; p < group->n_planes; p++)
    if (!hw_stencil_is_safe (stencil, &group->planes[p], position))
      hw_sheet_at (sheet, p, row)[hw_stencil_lane_of (stencil, position)] = entries[p];
  hw_extent_include (&sheet->rows, row);
  if (fate == KEEP)
    hw_extent_include (&self->live, strip);
}

void
hw_strips_enter (HwStrips *self, int level)
{
  const HwExtent positions = hw_extent_within (
      hw_stencil_positions (self->stencil, level),
      (HwExtent){ self->stencil->origin, hw_stencil_first_of (self->stencil, self->n_strips) - 1 });

  for (int j = positions.first; j <= positions.last; j++)
    enter_at (self, level, j);
}

/* The rows that hold mass after a step, or none. */
static inline HwExtent
spread (HwExtent rows, HwExtent bounds)
{
  return hw_extent_is_empty (rows)
             ? rows
             : hw_extent_within ((HwExtent){ rows.first - 1, rows.last + 1 }, bounds);
}

G_ALWAYS_INLINE static inline void
take_step (HwStrips *self, Level *level, int strip, HwExtent bounds, int step, HwFlow *flow)
{
  const HwSchedule *schedule = &level->schedule;
  const HwExtent rows =
      hw_extent_join (spread (level->sheets[strip].rows, bounds), level->feed.rows[step]);

  level->feed.rows[step] = hw_extent_is_empty (level->own)
                               ? HW_NO_EXTENT
                               : (HwExtent){ level->own.first - 1, level->own.last - 1 };
  if (hw_extent_is_empty (rows))
    return;
  level->own = spread (level->own, bounds);
  open_sheet (self, level, strip)->rows = rows;

  const HwSheet sheet = level->sheets[strip];
  const int kind = hw_schedule_kind (schedule, strip),
            first = hw_stencil_first_of (self->stencil, strip);
  double *feed = hw_feed_at (&level->feed, 0, rows.first) + step;

  for (const HwPass *pass = schedule->passes; pass < schedule->end; pass += 1 + pass->n_joined)
    {
      const HwWalk walk = { pass, kind, &sheet, rows, step % 2, FALSE, feed, level->feed.stride };
      _Alignas(sizeof (HwBlock)) double held[2 * HW_BLOCK];

      hw_walk (&walk, held);
      if (pass->serve == 0)
        continue;
      feed += (1 + pass->n_joined) * level->feed.stride;
      if (strip < schedule->n_serving && first <= pass->servers)
        hw_walk_overtake (&walk, first);
      hw_flow_add_walk (flow, schedule, pass, strip, held);
    }
}

/* Moves the row @n, which lies past an @end of its level, to where the rules send it. In a full
 * room, nobody has arrived. */
G_ALWAYS_INLINE static inline void
spill (HwStrips *self, Level *from, int strip, int n, HwEnd end, int odd)
{
  const HwGroup *group = from->schedule.group;
  Level *to = end == HW_END_FLOOR ? from - 1 : from + (from < self->top);
  const int landing = to == from ? n - 1 : to == self->top ? MIN (n, final_n (self, strip)) : n;
  HwSheet *sheet = open_sheet (self, to, strip);

  for (int p = 0; p < group->n_planes; p++)
    {
      const HwSpill *ways = &group->planes[p].spills[end];
      double *row = hw_sheet_at (&from->sheets[strip], from->schedule.buffers[p][odd], n);

      for (int i = 0; i < ways->count; i++)
        hw_row_add (hw_sheet_at (sheet, to->schedule.buffers[ways->planes[i]][odd], landing), row,
                    ways->shares[i]);
      memset (row, 0, sizeof (HwBlock));
    }
  hw_extent_include (&sheet->rows, landing);
  if (to != from)
    hw_extent_include (&to->own, landing);
}

G_ALWAYS_INLINE static inline void
settle (HwStrips *self, Level *level, int strip, int odd)
{
  const int floor_n = level->schedule.group->floor;
  HwExtent *rows = &level->sheets[strip].rows;

  /* The row before the first position only makes the feed. */
  if (rows->first < hw_stencil_first_of (self->stencil, strip))
    rows->first++;
  else if (rows->first < floor_n)
    spill (self, level, strip, rows->first++, HW_END_FLOOR, odd);
  if (rows->last > level->ceiling)
    spill (self, level, strip, rows->last--, HW_END_CEILING, odd);
  if (hw_extent_is_empty (*rows))
    *rows = HW_NO_EXTENT;
  level->own = hw_extent_within (level->own, *rows);
}

/* The first @count lanes of some @rows; in each later row, one more. */
G_ALWAYS_INLINE static inline void
send_to_line (Level *level, int strip, HwExtent rows, int count)
{
  const HwSheet sheet = level->sheets[strip];
  double *line = hw_line_occupy (&level->line, strip);

  for (int p = 0; p < level->schedule.group->n_planes; p++, line += level->line.sheet.stride)
    for (int n = rows.first; n <= rows.last; n++)
      hw_row_move (line, hw_sheet_at (&sheet, p, n), count + n - rows.first);
}

/* Empties some @rows, if the strip can do without them. The first must have the greatest risk. */
G_ALWAYS_INLINE static inline gboolean
dismiss (HwStrips *self, Level *level, int strip, HwExtent rows)
{
  const HwSheet *sheet = &level->sheets[strip];
  const Fate fate =
      judge (self, level, rows.first, hw_stencil_first_of (self->stencil, strip + 1) - 1,
             hw_sheet_mass (sheet, &level->schedule, strip, rows), level->negligible);

  if (fate == SEND_TO_LINE)
    hw_sheet_add_rows (sheet, &level->schedule, rows, hw_line_occupy (&level->line, strip),
                       level->line.sheet.stride);
  for (int n = rows.first; n <= rows.last && fate != KEEP; n++)
    hw_sheet_clear_row (sheet, &level->schedule, n);
  return fate != KEEP;
}

G_ALWAYS_INLINE static inline void
trim (HwStrips *self, Level *level, int strip)
{
  HwExtent rows = level->sheets[strip].rows;
  const int final = final_n (self, strip);
  const HwExtent safe = { MAX (rows.first, final + 1 - HW_BLOCK), rows.last };

  if (level == self->top && !hw_extent_is_empty (safe))
    send_to_line (level, strip, safe, safe.first + HW_BLOCK - final);
  for (; level == self->top && rows.last >= MAX (rows.first, final); rows.last--)
    hw_sheet_clear_row (&level->sheets[strip], &level->schedule, rows.last);
  while (
      level == self->top && rows.last - rows.first > 2 * DISMISSED_TOGETHER
      && dismiss (self, level, strip, (HwExtent){ rows.last + 1 - DISMISSED_TOGETHER, rows.last }))
    rows.last -= DISMISSED_TOGETHER;
  while (rows.first <= rows.last
         && dismiss (self, level, strip, (HwExtent){ rows.last, rows.last }))
    rows.last--;
  while (rows.first < rows.last
         && dismiss (self, level, strip, (HwExtent){ rows.first, rows.first }))
    rows.first++;
  level->sheets[strip].rows = hw_extent_is_empty (rows) ? HW_NO_EXTENT : rows;
  if (!hw_extent_is_empty (rows))
    hw_extent_include (&self->live, strip);
}

HW_KERNEL static void
advance_strip (HwStrips *self, int strip, HwFlow *flows)
{
  Level *const lowest = self->lowest, *const top = self->top;
  const gboolean absorbs = hw_stencil_first_of (self->stencil, strip) < self->stencil->first_unsafe;
  HwExtent bounds[HW_MAX_LEVELS];

  for (Level *level = lowest; level <= top; level++)
    {
      level->own = level->sheets[strip].rows;
      bounds[level - lowest] = bounds_of (self, level, strip);
    }
  for (int step = 0; step < HW_ROUND; step++)
    {
      for (Level *level = lowest; level <= top; level++)
        take_step (self, level, strip, bounds[level - lowest], step, &flows[step]);
      for (Level *level = lowest; level <= top; level++)
        settle (self, level, strip, !(step % 2));
      for (Level *level = lowest; level <= top && absorbs; level++)
        if (!hw_extent_is_empty (level->sheets[strip].rows))
          flows[step].absorbed += hw_sheet_absorb (&level->sheets[strip], &level->schedule, strip,
                                                   level->sheets[strip].rows, !(step % 2));
    }
  for (Level *level = lowest; level <= top; level++)
    trim (self, level, strip);
}

static void
feed_branch (const HwStrips *self)
{
  HwStrips *branch = self->branch;

  for (int m = self->stencil->lowest; m <= self->stencil->highest; m++)
    if (hw_feed_copy (&branch->levels[m].feed, &self->levels[m].feed,
                      m == self->stencil->highest ? final_n (branch, branch->n_strips - 1)
                                                  : G_MAXINT))
      hw_extent_include (&branch->live, branch->n_strips - 1);
}

static void
advance_strips (HwStrips *self, HwFlow *flows)
{
  const HwExtent live = self->live;

  open_feeds (self, live.last);
  self->live = HW_NO_EXTENT;
  for (int strip = live.last; strip >= MAX (0, live.first - 1); strip--)
    {
      advance_strip (self, strip, flows);
      if (self->branch != NULL && strip == self->branch->n_strips)
        feed_branch (self);
    }
  /* What the first strip has left there has fallen off. */
  for (Level *level = self->lowest; level <= self->top; level++)
    hw_feed_empty (&level->feed);
}

/* The lines go first: what joins them has already taken this round. A branch borrows the next strip
 * of each for that. */
void
hw_strips_advance (HwStrips *self, HwFlow *flows)
{
  memset (flows, 0, HW_ROUND * sizeof *flows);
  for (int m = self->stencil->lowest; m <= self->stencil->highest; m++)
    {
      if (self->branch != NULL)
        hw_line_copy_strip (&self->branch->levels[m].line, &self->levels[m].line,
                            self->branch->n_strips);
      hw_line_advance (&self->levels[m].line, flows);
      hw_line_cut (&self->levels[m].line, self->n_strips);
    }
  if (!hw_extent_is_empty (self->live))
    advance_strips (self, flows);
  for (Level *level = self->lowest; level <= self->top; level++)
    self->dropped += hw_line_trim (&level->line, level->negligible);
}

const HwLine *
hw_strips_last_line (const HwStrips *self)
{
  for (const Level *level = self->lowest; level < self->top; level++)
    if (!hw_extent_is_empty (level->line.sheet.rows))
      return NULL;
  return hw_extent_is_empty (self->live) ? &self->top->line : NULL;
}

double
hw_strips_dropped (const HwStrips *self)
{
  return self->dropped;
}
