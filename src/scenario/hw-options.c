#include "scenario/hw-options.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "base/hw-file.h"
#include "scenario/hw-field-text.h"
#include "scenario/hw-manifest.h"

typedef struct
{
  const HwField *fields;
  HwAssignments *assignments;
  HwSection section;
} Collector;

/* It is no key of files: a scenario keeps the values, and not the path. */
static const HwField manifest_field = {
  "autoscaler", "", HW_FIELD_LINE, .placeholder = "FILE",
  .help = N_ ("Take the controller from an HPA or a ScaledObject, in YAML or JSON")
};

static gboolean
collect (const char *option, const char *value, gpointer data, GError **error)
{
  const Collector *collector = data;
  const HwField *field =
      g_str_equal (option + 2, manifest_field.key) ? &manifest_field : collector->fields;

  while (!g_str_equal (option + 2, field->key))
    field++;

  g_autofree char *origin = g_strconcat ("--", field->key, NULL);
  g_autofree char *text = field == &manifest_field ? g_strdup (value)
                          : value != NULL          ? g_filename_display_name (value)
                                                   : g_strdup ("true");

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

static void
add_entry (GArray *entries, const HwField *field, const char *fallback)
{
  g_autofree char *both =
      field->with_target != NULL
          ? g_strdup_printf (_ ("%s, or %s with a target"), fallback, field->with_target)
          : NULL;
  /* Values are taken as bytes, so that they get through in the C locale too. */
  const int flags = field->type == HW_FIELD_FLAG ? G_OPTION_FLAG_NO_ARG : G_OPTION_FLAG_FILENAME;
  const GOptionEntry entry = { field->key,
                               field->short_name,
                               flags | G_OPTION_FLAG_IN_MAIN,
                               G_OPTION_ARG_CALLBACK,
                               G_GNUC_EXTENSION (gpointer) collect,
                               hw_parser_help (_ (field->help), both != NULL ? both : fallback),
                               field->type == HW_FIELD_SWITCH ? HW_SWITCH_VALUE
                                                              : field->placeholder };

  g_array_append_val (entries, entry);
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

  for (const HwField *field = fields; field->key != NULL && field->help != NULL; field++)
    {
      g_autofree char *fallback = is_main ? hw_field_describe_default (field) : NULL;

      add_entry (entries, field, fallback);
      if (field->type == HW_FIELD_SHIFTS)
        add_entry (entries, &manifest_field, NULL);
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

gboolean
hw_options_apply (const HwAssignments *options, HwAssignments *assignments, char **notes,
                  GError **error)
{
  const char *argument = hw_assignments_get (options, manifest_field.key);

  /* The manifest needs to know the unit of time. */
  hw_assignments_override (assignments, options);
  if (argument[0] == '\0')
    return TRUE;

  g_autofree char *path = hw_file_path_for_argument (argument);
  g_autoptr (HwManifest) manifest = hw_manifest_load (path, error);

  if (manifest == NULL)
    return FALSE;
  *notes = hw_manifest_assign (manifest, assignments);
  hw_assignments_override (assignments, options);
  return TRUE;
}
