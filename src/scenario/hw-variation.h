/* A parameter and the values that it takes in a sweep. */

#pragma once

#include "scenario/hw-field.h"

#define HW_MAX_SWEEP_POINTS 100000

typedef struct
{
  const HwField *field;
  double from, step;
  gsize count; /* 0 if no range was given */
} HwVariation;

/* "NAME=FROM:TO:STEP", or only "NAME". */
gboolean hw_variation_parse (const char *text, HwVariation *variation, GError **error);

/* The same, for a plot. Where @model has no thresholds, its target takes their place, or under
 * shifts λ. */
gboolean hw_variation_parse_for (const char *text, const HwModel *model, HwVariation *variation,
                                 GError **error);
