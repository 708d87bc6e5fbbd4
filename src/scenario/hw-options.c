#include "scenario/hw-options.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "base/hw-file.h"
#include "scenario/hw-field-text.h"
#include "scenario/hw-scenario-file.h"

typedef struct
{
  const HwField *fields;
  HwAssignments *assignments;
  HwSection section;
} Collector;

static gboolean
collect (const char *option, const char *value, gpointer data, GError **error)
{
  const Collector *collector = data;
  const HwField *field = collector->fields;

  while (!g_str_equal (option + 2, field->key))
    field++;

  g_autofree char *origin = g_strconcat ("--", field->key, NULL);
  g_autofree char *text = value != NULL ? g_filename_display_name (value) : g_strdup ("true");

  if (hw_field_is_list (field))
    return hw_assignments_add (collector->assignments, collector->section, field, text, origin,
                               error);

  /* As is usual, an option that is repeated takes its last value. */
  g_autoptr (HwAssignments) newer = hw_assignments_new ();

  if (hw_assignments_add (collector->assignments, collector->section, field, text, origin, NULL))
    return TRUE;
  hw_assignments_add (newer, collector->section, field, text, origin, NULL);
  hw_assignments_override (collector->assignments, newer);
  return TRUE;
}

void
hw_options_add (HwParser *parser, const HwField *fields, HwAssignments *assignments,
                HwSection section)
{
  const Collector collector = { fields, assignments, section };
  static const char *const words[][3] = {
    [HW_SECTION_MAIN] = { "model", N_ ("Model options:"), N_ ("Show only the model options") },
    [HW_SECTION_LOG] = { "log", N_ ("Log options:"), N_ ("Show only the log options") },
    [HW_SECTION_PLOT] = { "plot", N_ ("Plot options:"), N_ ("Show only the plot options") },
  };
  const gboolean is_main = section == HW_SECTION_MAIN;
  GOptionGroup *group =
      g_option_group_new (words[section][0], _ (words[section][1]), _ (words[section][2]),
                          g_memdup2 (&collector, sizeof collector), g_free);
  g_autoptr (GArray) entries = g_array_new (TRUE, FALSE, sizeof (GOptionEntry));

  for (const HwField *field = fields; field->key != NULL; field++)
    {
      g_autofree char *fallback = is_main ? hw_field_describe_default (field) : NULL;
      /* Values are taken as bytes, so that they get through in the C locale too. */
      const int flags =
          field->type == HW_FIELD_FLAG ? G_OPTION_FLAG_NO_ARG : G_OPTION_FLAG_FILENAME;
      const GOptionEntry entry = { field->key,
                                   field->short_name,
                                   flags | G_OPTION_FLAG_IN_MAIN,
                                   G_OPTION_ARG_CALLBACK,
                                   G_GNUC_EXTENSION (gpointer) collect,
                                   hw_parser_help (_ (field->help), fallback),
                                   field->placeholder };

      g_array_append_val (entries, entry);
    }
  hw_parser_add (parser, group, &g_array_index (entries, GOptionEntry, 0));
}

gboolean
hw_options_find_file (char *const *arguments, char **path, GError **error)
{
  for (arguments++; *arguments != NULL; arguments++)
    {
      g_autofree char *name = g_filename_display_name (*arguments);

      if (g_str_equal (*arguments, "--"))
        continue;
      if (path == NULL || *path != NULL)
        return hw_refuse (error, _ ("“%s” is one argument too many"), name);
      *path = hw_file_path_for_argument (*arguments);
    }
  return TRUE;
}

HwAssignments *
hw_options_merge (const HwAssignments *options, const char *path, GError **error)
{
  HwAssignments *assignments =
      path != NULL ? hw_scenario_file_load (path, error) : hw_assignments_new ();

  if (assignments != NULL)
    hw_assignments_override (assignments, options);
  return assignments;
}
