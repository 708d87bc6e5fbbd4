#include "app/widgets/hw-preferences.h"

#include "config.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"

static GSettings *preferences;

/* The schema is also looked for beside the program, so that it runs from its build folder and from
 * any prefix. */
static GSettings *
open_settings (GError **error)
{
  static const char *const places[] = { "../../data", "../share/glib-2.0/schemas" };
  GSettingsSchemaSource *system = g_settings_schema_source_get_default ();
  g_autoptr (GSettingsSchema) schema =
      system != NULL ? g_settings_schema_source_lookup (system, HW_APP_ID, TRUE) : NULL;
  g_autofree char *program = g_file_read_link ("/proc/self/exe", NULL);
  g_autofree char *folder = g_path_get_dirname (program != NULL ? program : ".");

  for (gsize i = 0; schema == NULL && i < G_N_ELEMENTS (places); i++)
    {
      g_autofree char *place = g_build_filename (folder, places[i], NULL);
      g_autoptr (GSettingsSchemaSource) source =
          g_settings_schema_source_new_from_directory (place, NULL, FALSE, NULL);

      schema = source != NULL ? g_settings_schema_source_lookup (source, HW_APP_ID, FALSE) : NULL;
    }
  if (schema != NULL)
    return g_settings_new_full (schema, NULL, NULL);

  g_set_error (error, HW_ERROR, HW_ERROR_FAILED, _ ("the settings schema %s is not installed"),
               HW_APP_ID);
  return NULL;
}

gboolean
hw_preferences_open (GError **error)
{
  preferences = open_settings (error);
  return preferences != NULL;
}

GSettings *
hw_preferences (void)
{
  return preferences;
}
