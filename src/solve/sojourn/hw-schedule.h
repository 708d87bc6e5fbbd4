/* One step of a level, as passes over its planes.
 *
 * The planes are taken from the last to the first. Inner moves go upwards, so most planes can be
 * changed in place. One that is still needed afterwards has a second buffer, and uses the two in
 * turn. With the widest vectors, there are registers enough to take several passes in one loop. */

#pragma once

#include "solve/sojourn/hw-stencil.h"

#define HW_ROUND 8 /* steps that are taken together; an even number */
#define HW_MOST_JOINED 4

/* Buffers, by whether an odd number of steps has been taken. */
typedef struct
{
  int to, own, inner, departing;
} HwOperands;

/* For the eight positions of a strip. */
typedef struct
{
  _Alignas(sizeof (HwBlock)) double stay[HW_BLOCK];
  double stay_in_line[HW_BLOCK]; /* where nobody behind the customer counts */
  double advance[HW_BLOCK];      /* from the next position */
  double leave[HW_BLOCK];
} HwWeights;

typedef struct
{
  HwOperands at[2];
  double stay, arrive; /* the weights of its own plane */
  double inner, serve; /* and of two more; either may be 0 */
  int servers;
  int n_joined;       /* the next passes that are taken in the same loop: 0, 1, 2 or 4 */
  HwWeights *weights; /* by hw_schedule_kind() */
} HwPass;

typedef struct
{
  const HwStencil *stencil;
  const HwGroup *group;
  HwPass *passes, *end;
  int (*buffers)[2]; /* of each plane */
  int n_buffers;
  int n_serving;  /* the first strips, in which those behind can leave first */
  int open_strip; /* the one that stands for all later positions too, or −1 */
  int n_flowing;  /* the first strips, in which service can begin or end */
  gpointer memory;
} HwSchedule;

/* It borrows @stencil. */
void hw_schedule_init (HwSchedule *self, const HwStencil *stencil, int level);
void hw_schedule_clear (HwSchedule *self);

/* Strips of one kind have the same weights. */
static inline int
hw_schedule_kind (const HwSchedule *self, int strip)
{
  return MIN (strip, self->n_serving) + (strip == self->open_strip);
}
