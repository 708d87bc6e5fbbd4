#include "scenario/hw-options.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"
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

  while (option[1] == '-' ? !g_str_equal (option + 2, field->key) : option[1] != field->short_name)
    field++;

  g_autofree char *origin = g_strconcat ("--", field->key, NULL);
  g_autofree char *text = value != NULL ? g_filename_display_name (value) : g_strdup ("true");

  if (field->type == HW_FIELD_LEVELS)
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

const char *
hw_options_help (const char *help, const char *fallback)
{
  if (fallback == NULL || fallback[0] == '\0')
    return help;

  /* Translators: what an option does, and its value if it is left out. */
  g_autofree char *text = g_strdup_printf (_ ("%s (default: %s)"), help, fallback);

  return g_intern_string (text);
}

GOptionGroup *
hw_options_group (const HwField *fields, HwAssignments *assignments, HwSection section)
{
  const Collector collector = { fields, assignments, section };
  const gboolean is_main = section == HW_SECTION_MAIN;
  GOptionGroup *group = g_option_group_new (
      is_main ? "model" : "plot", is_main ? _ ("Model options:") : _ ("Plot options:"),
      is_main ? _ ("Show only the model options") : _ ("Show only the plot options"),
      g_memdup2 (&collector, sizeof collector), g_free);

  for (const HwField *field = fields; field->key != NULL; field++)
    {
      g_autofree char *fallback = is_main ? hw_field_describe_default (field) : NULL;
      /* Values are taken as bytes, so that they get through in the C locale too. */
      const int flags =
          field->type == HW_FIELD_FLAG ? G_OPTION_FLAG_NO_ARG : G_OPTION_FLAG_FILENAME;
      const GOptionEntry entries[] = {
        { field->key, field->short_name, flags | G_OPTION_FLAG_IN_MAIN, G_OPTION_ARG_CALLBACK,
          G_GNUC_EXTENSION (gpointer) collect, hw_options_help (_ (field->help), fallback),
          field->placeholder },
        G_OPTION_ENTRY_NULL,
      };

      g_option_group_add_entries (group, entries);
    }
  return group;
}

gboolean
hw_options_find_file (char *const *arguments, const char **path, GError **error)
{
  for (arguments++; *arguments != NULL; arguments++)
    {
      g_autofree char *name = g_filename_display_name (*arguments);

      if (g_str_equal (*arguments, "--"))
        continue;
      if (path == NULL || *path != NULL)
        return hw_refuse (error, _ ("“%s” is one argument too many"), name);
      *path = *arguments;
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
