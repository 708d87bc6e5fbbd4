/* One step of the uniformised chain of one customer, as coefficients.
 *
 * That customer has a position j, with b others behind, so N = j + b. Each requested level is a
 * group of planes, one for each of its phases. Away from the thresholds, a step is the same
 * everywhere in a plane. It spills one N past either end of a group, and settling then moves those
 * cells to where the rules send them.
 *
 * At the top level, b need not be counted beyond a final row, from which the level can no longer
 * fall while it matters. */

#pragma once

#include "model/hw-rules.h"
#include "numeric/hw-extent.h"
#include "numeric/hw-simd.h"

#define HW_MAX_TERMS 4

/* What a plane gains from another, or from itself. */
typedef struct
{
  int from;
  gboolean departs; /* it comes from j + 1 */
  double weight;    /* with all servers busy */
} HwTerm;

/* Where the cells of a plane go when they spill. A start-up may begin in two ways. */
typedef struct
{
  int count;
  int planes[2];
  double shares[2];
} HwSpill;

typedef enum
{
  HW_END_FLOOR,
  HW_END_CEILING,
} HwEnd;

typedef struct
{
  int servers;
  double inner, departure;    /* what it loses by those moves */
  double working;             /* the rate of its phase of the work, in units of λ */
  gboolean follows_departure; /* only such a plane can spill over the floor */
  int n_terms;
  HwTerm terms[HW_MAX_TERMS];
  HwSpill spills[2]; /* at each HwEnd */
} HwPlane;

typedef struct
{
  int floor, ceiling; /* of N */
  int n_rows;
  int final_row; /* −1 below the top level */
  int fewest_servers, most_servers;
  int n_planes;
  HwPlane *planes;
} HwGroup;

typedef struct
{
  HwGroup groups[HW_MAX_LEVELS];
  int lowest, highest;
  double rate;   /* steps per arrival */
  double arrive; /* the probability of an arrival in one step */

  /* In service at a position below this, a customer leaves with @safe_departure in each step,
   * whatever else happens. */
  int first_unsafe;
  double safe_departure;
  int most_servers;
  int fewest_phases; /* in a service */

  double risk; /* that the level would have fallen from the final row */

  /* The positions that need a state. Without a capacity, the last stands for all later ones,
   * which fall by @ratio; otherwise that is 0. */
  int origin, last_position;
  double ratio;
} HwStencil;

typedef struct
{
  int first_unsafe;  /* as in HwStencil */
  double risk;       /* the most that is allowed */
  gboolean is_alone; /* nobody arrives later */
} HwStencilRequest;

/* With rates in units of λ, where a stencil has probabilities. The caller frees its planes. */
void hw_group_init (HwGroup *group, const HwRules *rules, int level);

/* The greatest @first_unsafe that @model allows. */
int hw_stencil_first_unsafe (const HwModel *model);

/* The model of @rules has a capacity, or is plain. */
HwStencil *hw_stencil_new (const HwRules *rules, HwStencilRequest request);
void hw_stencil_free (HwStencil *self);

/* Whether there is one server, whose customer must be followed to the end like any other. */
static inline gboolean
hw_stencil_is_single (const HwStencil *self)
{
  return self->most_servers == 1 && self->first_unsafe == 1;
}

/* Whether a customer at this @position in a @plane is in service, and safe there. */
static inline gboolean
hw_stencil_is_safe (const HwStencil *self, const HwPlane *plane, int position)
{
  return position <= plane->servers && position < self->first_unsafe;
}

/* Those at which a customer can enter a @level. */
static inline HwExtent
hw_stencil_positions (const HwStencil *self, int level)
{
  return (HwExtent){ MAX (1, self->groups[level].floor),
                     level == self->highest ? self->last_position : self->groups[level].ceiling };
}

/* Positions are grouped in strips, with one in each lane of a vector. */
static inline int
hw_stencil_strip_of (const HwStencil *self, int position)
{
  return (position - self->origin) / HW_BLOCK;
}

static inline int
hw_stencil_lane_of (const HwStencil *self, int position)
{
  return (position - self->origin) % HW_BLOCK;
}

static inline int
hw_stencil_first_of (const HwStencil *self, int strip)
{
  return self->origin + strip * HW_BLOCK;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwStencil, hw_stencil_free)
