#include "search/hw-quadtree.h"

#include "model/hw-policy.h"

#define FEWEST_SQUARES 4 /* in a doubling of u */

static HwSide
side_at (const HwPolicySet *set, const guint8 *sides, int upper, int lower)
{
  const int own = CLAMP (upper, set->least_upper, set->max_upper);

  return sides[hw_policy_index (own,
                                CLAMP (lower, set->least_lower, MIN (own + 1, set->max_lower)))];
}

static HwSide
infer (const HwPolicySet *set, const guint8 *sides, int upper, int lower, int width)
{
  const int left = upper & -width, bottom = ((lower - 1) & -width) + 1;
  const HwSide side = side_at (set, sides, left, bottom);

  for (int corner = 1; corner < 4; corner++)
    if (side_at (set, sides, left + width * (corner & 1), bottom + width * (corner / 2)) != side)
      return HW_SIDE_WANTED;
  return side != HW_SIDE_OPEN && width * FEWEST_SQUARES <= upper ? side : HW_SIDE_WANTED;
}

void
hw_quadtree_refine (const HwPolicySet *set, int stride, guint8 *sides)
{
  for (int upper = stride; upper <= set->max_upper; upper += stride)
    for (int lower = 1; lower <= upper + 1; lower += stride)
      if (hw_policy_set_has (set, upper, lower)
          && sides[hw_policy_index (upper, lower)] == HW_SIDE_OPEN)
        sides[hw_policy_index (upper, lower)] =
            (guint8) infer (set, sides, upper, lower, 2 * stride);
}
