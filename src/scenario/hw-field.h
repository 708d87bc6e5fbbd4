/* Every parameter, declared once. The options, the file format and the controls read these tables.
 */

#pragma once

#include "base/hw-number.h"
#include "scenario/hw-scenario.h"

#define HW_MAX_COST 1e30

typedef enum
{
  HW_FIELD_REAL,
  HW_FIELD_COUNT,
  HW_FIELD_CAPACITY, /* a count, or "none" */
  HW_FIELD_RATE,     /* stands for the load at the same offset */
  HW_FIELD_LEVELS,
  HW_FIELD_PROMISE,
  HW_FIELD_MARK,
  HW_FIELD_LINE,
  HW_FIELD_PARAGRAPH,
  HW_FIELD_FLAG,
  HW_FIELD_CHOICE,
  HW_FIELD_MEASURE,
  HW_FIELD_VARY,
} HwFieldType;

typedef struct
{
  const char *key;   /* in files, and after "--" */
  const char *group; /* its heading in files */
  HwFieldType type;
  gsize offset;         /* into HwScenario, or for plot fields HwPlotSpec */
  HwRange range;        /* for text, @most is the length */
  const char *fallback; /* the default; NULL if it has none of its own */
  const char *label;    /* untranslated, as is @help */
  const char *symbol;   /* markup; nullable */
  const char *placeholder;
  const char *help;
  const char *const *choices;
  char short_name;
} HwField;

/* Both end with a NULL key. Fields are applied in this order. */
extern const HwField hw_fields[];
extern const HwField hw_plot_fields[];

/* The names of HwPlotKind, ending with NULL. */
extern const char *const hw_plot_names[];

/* The range of a share that is neither none nor all. */
extern const HwRange hw_share_range;

/* The narrower range of the percentile that a plot marks. */
extern const HwRange hw_mark_range;

/* The same, typed into a field that is in percent. */
extern const HwRange hw_percent_range;

extern const HwRange hw_seed_range;

/* Suggests the nearest key if there is no such field. */
const HwField *hw_field_find (const HwField *fields, const char *key, GError **error);

/* Whether it is one number, which can be swept. */
gboolean hw_field_is_number (const HwField *field);
double hw_field_get_number (const HwField *field, const HwScenario *scenario);
void hw_field_set_number (const HwField *field, HwScenario *scenario, double value);

/* Checks @text by itself and stores it. Rules between fields are hw_model_validate()'s. */
gboolean hw_field_parse (const HwField *field, const char *text, gpointer target, GError **error);

/* Text that parses back to the same value. NULL if there is nothing to write. */
char *hw_field_format (const HwField *field, gconstpointer source);

gboolean hw_measure_parse (const char *text, HwMeasure *measure, GError **error);

/* Half of u, rounded up. */
int hw_default_lower (int upper);
