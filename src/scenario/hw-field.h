/* Every parameter, declared once. The options, the file format and the controls read these tables.
 */

#pragma once

#include "base/hw-number.h"
#include "scenario/hw-scenario.h"

typedef enum
{
  HW_FIELD_REAL,
  HW_FIELD_OPTIONAL_REAL, /* "none" is 0 */
  HW_FIELD_COUNT,
  HW_FIELD_CAPACITY, /* a count, or "none" */
  HW_FIELD_LIMIT,    /* a share, or "none" for all */
  HW_FIELD_LAMBDA,
  HW_FIELD_SERVERS, /* of the field's level, as are the next three */
  HW_FIELD_LOAD,    /* by which the level is then held */
  HW_FIELD_TIME,    /* of one service; the level is held by its rate */
  HW_FIELD_RATE,
  HW_FIELD_IDENTICAL, /* servers */
  HW_FIELD_FIXED,
  HW_FIELD_LEVELS,
  HW_FIELD_STEPS, /* of the traffic */
  HW_FIELD_SHIFTS,
  HW_FIELD_RATE_LIMITS,
  HW_FIELD_QUANTILES, /* of the service times */
  HW_FIELD_CLOCK,
  HW_FIELD_CONDITIONS, /* on the rows of a log */
  HW_FIELD_OPTIONAL,   /* an HwCount */
  HW_FIELD_LENGTH,     /* of time; "none" is 0 */
  HW_FIELD_PROMISE,
  HW_FIELD_MARK,
  HW_FIELD_LINE,
  HW_FIELD_PARAGRAPH,
  HW_FIELD_FLAG,
  HW_FIELD_SWITCH, /* an option that means yes by itself, and takes =no */
  HW_FIELD_CHOICE,
  HW_FIELD_MEASURE,
  HW_FIELD_MEASURES, /* one, or for a sweep several */
  HW_FIELD_VARY,
  HW_FIELD_LABEL, /* interned, as are the next two */
  HW_FIELD_LEGEND,
  HW_FIELD_COLORS,
  HW_FIELD_SPAN,
} HwFieldType;

typedef struct
{
  const char *key;   /* in files, and after "--" */
  const char *group; /* its heading in files */
  HwFieldType type;
  gsize offset;  /* into HwScenario, or for plot fields HwPlotSpec */
  HwRange range; /* for text, @most is the length */

  const char *label;  /* untranslated, as is @help */
  const char *symbol; /* markup; nullable */
  const char *placeholder;
  const char *help;
  const char *const *choices;
  char short_name;
  int level;  /* or HW_BOTH_LEVELS */
  int format; /* the first file format that has it, if that is not 1 */

  const char *example;     /* of a value that has parts */
  const char *with_target; /* its default then, if that is another */
} HwField;

/* All end with a NULL key. Fields are applied in this order. */
extern const HwField hw_fields[];
extern const HwField hw_plot_fields[];
extern const HwField hw_log_fields[]; /* the file, each HwRole, and the rest */

/* The range of a share that is neither none nor all. */
extern const HwRange hw_share_range;

/* The narrower range of the percentile that a plot marks. */
extern const HwRange hw_mark_range;

/* The same, typed into a field that is in percent. */
extern const HwRange hw_percent_range;

extern const HwRange hw_seed_range;

/* The key of one of hw_fields for its symbol, such as "ρn" or "K". Any other @name comes back. */
const char *hw_field_key_for (const char *name);

/* By key or by symbol. Suggests the nearest key if there is no such field. */
const HwField *hw_field_find (const HwField *fields, const char *key, GError **error);

/* The field of a parameter of the model; above the high level, the one that it is like. */
const HwField *hw_field_of (HwParameter parameter, int index);

/* Whether it is one number, which can be swept. */
gboolean hw_field_is_number (const HwField *field);
double hw_field_get_number (const HwField *field, const HwScenario *scenario);
void hw_field_set_number (const HwField *field, HwScenario *scenario, double value);

/* Whether it may be given several times, which add up. */
gboolean hw_field_is_list (const HwField *field);

/* If it is given several times, the values are joined into one with this. NULL for most. */
const char *hw_field_separator (const HwField *field);

/* Whether it gives the servers or the speed of a level. */
gboolean hw_field_is_of_level (const HwField *field);

/* Whether @field sets all that @other does, as a rate does for its load. */
gboolean hw_field_covers (const HwField *field, const HwField *other);

/* Whether it is a setting of the controller, other than a threshold or a fixed level. */
gboolean hw_field_is_of_controller (const HwField *field);

/* Whether it is one of a target, shifts and a fixed level, which exclude each other. */
gboolean hw_field_chooses_control (const HwField *field);

/* The parameter of the model that has its key, or HW_N_PARAMETERS. */
HwParameter hw_field_parameter (const HwField *field);
