/* One step of the uniformised chain of one customer, as coefficients.
 *
 * That customer has a position j, with b others behind, so N = j + b. Each requested level is a
 * group of planes, one for each of its phases. Away from the thresholds, a step is the same
 * everywhere in a plane. It spills one N past either end of a group, and settling then moves those
 * cells to where the rules send them.
 *
 * At the top level, b stops counting at a final row, from which the level can no longer fall while
 * it matters. */

#pragma once

#include "model/hw-rules.h"
#include "solve/hw-extent.h"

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

  double risk; /* that the level would have fallen from the final row */
} HwStencil;

/* Where some of the customer's probability is. */
typedef struct
{
  int level, plane, behind, position;
} HwPlace;

/* With rates in units of λ, where a stencil has probabilities. The caller frees its planes. */
void hw_group_init (HwGroup *group, const HwRules *rules, int level);

/* The model of @rules has a capacity. Its @risk is at most @tolerance. If the customer @is_alone,
 * nobody arrives later. */
HwStencil *hw_stencil_new (const HwRules *rules, double tolerance, gboolean is_alone);
void hw_stencil_free (HwStencil *self);

/* Whether there is one server, whose customer must be followed to the end like any other. */
static inline gboolean
hw_stencil_is_single (const HwStencil *self)
{
  return self->most_servers == 1 && self->first_unsafe == 1;
}

/* The level and the row for what has spilled over an @end. In a full room, nobody has arrived. */
static inline HwPlace
hw_stencil_settle (const HwStencil *self, HwPlace place, HwEnd end)
{
  if (end == HW_END_FLOOR)
    place.level--;
  else if (place.level == self->highest)
    place.behind--;
  else
    {
      place.level++;
      place.behind = MIN (place.behind, self->groups[place.level].n_rows - 1);
    }
  return place;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwStencil, hw_stencil_free)
