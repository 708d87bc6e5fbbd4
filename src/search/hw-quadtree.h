/* The outline of the policies that keep a promise, for a picture. A grid is halved again and again,
 * and a new policy on it is tried only if the corners of its square are on different sides. */

#pragma once

#include "search/hw-policy-set.h"

typedef enum
{
  HW_SIDE_OPEN,
  HW_SIDE_KEEPS,
  HW_SIDE_BREAKS,
  HW_SIDE_WANTED, /* it must be tried */
} HwSide;

/* Marks the policies of one pair at every @stride-th u and l that are still open. @sides is of
 * HwSide, by the policy's index, and has those at twice the stride. */
void hw_quadtree_refine (const HwPolicySet *set, int stride, guint8 *sides);
