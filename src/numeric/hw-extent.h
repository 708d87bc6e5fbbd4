/* A range of indices, outside of which there is no mass. */

#pragma once

#include <glib.h>

typedef struct
{
  int first, last;
} HwExtent;

#define HW_NO_EXTENT ((HwExtent){ G_MAXINT / 2, -2 })

static inline void
hw_extent_include (HwExtent *extent, int index)
{
  extent->first = MIN (extent->first, index);
  extent->last = MAX (extent->last, index);
}

static inline gboolean
hw_extent_is_empty (HwExtent extent)
{
  return extent.first > extent.last;
}

static inline HwExtent
hw_extent_within (HwExtent extent, HwExtent bounds)
{
  return (HwExtent){ MAX (extent.first, bounds.first), MIN (extent.last, bounds.last) };
}

static inline HwExtent
hw_extent_join (HwExtent a, HwExtent b)
{
  return (HwExtent){ MIN (a.first, b.first), MAX (a.last, b.last) };
}
