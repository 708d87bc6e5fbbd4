/* What all commands share: the model options, the output format, progress and printing. */

#pragma once

#include "base/hw-parser.h"
#include "base/hw-table.h"
#include "scenario/hw-assignments.h"

typedef enum
{
  HW_OUTPUT_TEXT,
  HW_OUTPUT_JSON,
  HW_OUTPUT_CSV,
  HW_OUTPUT_LATEX,
} HwOutput;

typedef enum
{
  HW_TAKES_MODEL = 1 << 0,
  HW_TAKES_FORMAT = 1 << 1,
  HW_TAKES_LATEX = 1 << 2,
  HW_TAKES_LOG = 1 << 3,    /* before the scenario, or named in it */
  HW_TAKES_DRAFT = 1 << 4,  /* of a model, which the command goes on to change */
  HW_TAKES_NO_LOG = 1 << 5, /* too */
} HwTakes;

typedef struct
{
  GStrv arguments;  /* the command's name comes first */
  HwParser *parser; /* a command may add to it before parsing */
  HwJob job;

  /* After parsing. */
  char *path;     /* of the scenario file; nullable */
  char *manifest; /* its path; nullable */
  HwAssignments *assignments;
  HwScenario *scenario;
  HwLogSource log; /* the one that is named, or else the scenario's, as the options say */
  HwOutput output;
  HwCsvStyle csv_style;
} HwCommand;

/* For a command that has only these options. Its other arguments stay. */
gboolean hw_command_parse_options (HwCommand *command, const GOptionEntry *entries, GError **error);

/* Parses the common options and @entries, which is nullable, and loads any scenario file. */
gboolean hw_command_parse (HwCommand *command, HwTakes takes, const GOptionEntry *entries,
                           GError **error);

/* hw_command_parse(), and then builds the scenario. */
gboolean hw_command_parse_scenario (HwCommand *command, HwTakes takes, const GOptionEntry *entries,
                                    GError **error);

/* Reads the value of @option. If @text is NULL, @value stays as it is. */
gboolean hw_command_number (const char *option, const char *text, HwRange range, double *value,
                            GError **error);

/* Adds those of a repeated option to an array of double. @texts is nullable. */
gboolean hw_command_numbers (const char *option, GStrv texts, HwRange range, GArray *numbers,
                             GError **error);

/* As CSV or as text, whichever was asked for. */
void hw_command_print_table (const HwCommand *command, const HwTable *table);

/* Says on stderr what is allowed in its model, but seldom meant. */
void hw_command_note_oddity (const HwCommand *command);

gboolean hw_command_solve (HwCommand *command, GError **error);
gboolean hw_command_optimize (HwCommand *command, GError **error);
gboolean hw_command_export (HwCommand *command, GError **error);
gboolean hw_command_sweep (HwCommand *command, GError **error);
gboolean hw_command_simulate (HwCommand *command, GError **error);
gboolean hw_command_transient (HwCommand *command, GError **error);
gboolean hw_command_fit (HwCommand *command, GError **error);
gboolean hw_command_replay (HwCommand *command, GError **error);
gboolean hw_command_plan (HwCommand *command, GError **error);
gboolean hw_command_worksheet (HwCommand *command, GError **error);
gboolean hw_command_homework (HwCommand *command, GError **error);
gboolean hw_command_mark (HwCommand *command, GError **error);
gboolean hw_command_tables (HwCommand *command, GError **error);
