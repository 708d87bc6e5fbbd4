/* A parameter and the values that it takes in a sweep. */

#pragma once

#include "scenario/hw-field.h"

#define HW_MAX_SWEEP_POINTS 100000
#define HW_MAX_VALUES 32
#define HW_MAX_CURVES 12 /* of a second variation, in a plot */

typedef enum
{
  HW_SPACING_EVEN,
  HW_SPACING_GEOMETRIC, /* the step is a factor */
  HW_SPACING_LISTED,
} HwSpacing;

typedef struct
{
  const HwField *field;
  double from, step;
  gsize count; /* 0 if no values were given */
  HwSpacing spacing;
  double listed[HW_MAX_VALUES];
} HwVariation;

/* No option, but it can be varied: the load of the top level, which is set through λ while all
 * service rates are held. */
extern const HwField hw_load_field;

/* "NAME=FROM:TO:STEP", "NAME=A,B,C", or only "NAME". */
gboolean hw_variation_parse (const char *text, HwVariation *variation, GError **error);

/* The same, for a plot. Where @model has no thresholds, its target takes their place, or under
 * shifts λ. */
gboolean hw_variation_parse_for (const char *text, const HwModel *model, HwVariation *variation,
                                 GError **error);

/* One that has just this @value. */
HwVariation hw_variation_at (const HwField *field, double value);

double hw_variation_value (const HwVariation *variation, gsize index);

/* The value that @scenario has. */
double hw_variation_read (const HwField *field, const HwScenario *scenario);

/* Fails if two of them set the same thing. */
gboolean hw_variations_check (const HwVariation *variations, gsize count, GError **error);
