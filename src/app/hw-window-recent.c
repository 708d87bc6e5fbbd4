/* The menu of recent files, which the settings hold. */
#include <glib/gi18n.h>

#include "app/hw-window-private.h"

#define MAX_RECENT 8

void
hw_window_show_recent (HwWindow *self)
{
  g_autoptr (GVariant) value = g_settings_get_value (hw_preferences (), "recent-files");
  g_autofree const char **paths = g_variant_get_bytestring_array (value, NULL);

  g_menu_remove_all (self->recent_menu);
  for (int i = 0; paths[i] != NULL && i < MAX_RECENT; i++)
    {
      g_autofree char *name = g_filename_display_basename (paths[i]);
      g_autoptr (GString) label = g_string_new (name);

      g_string_replace (label, "_", "__", 0);

      g_autoptr (GMenuItem) item = g_menu_item_new (label->str, NULL);

      g_menu_item_set_action_and_target_value (item, "win.open-recent",
                                               g_variant_new_bytestring (paths[i]));
      g_menu_append_item (self->recent_menu, item);
    }
  if (paths[0] == NULL)
    g_menu_append (self->recent_menu, _ ("No Recent Files"), "win.none");
}

void
hw_window_add_recent (HwWindow *self, const char *path)
{
  g_autoptr (GVariant) value = g_settings_get_value (hw_preferences (), "recent-files");
  g_autofree const char **before = g_variant_get_bytestring_array (value, NULL);
  const char *paths[MAX_RECENT] = { path };
  gssize count = 1;

  for (int i = 0; before[i] != NULL && count < MAX_RECENT; i++)
    if (!g_str_equal (before[i], path))
      paths[count++] = before[i];
  g_settings_set_value (hw_preferences (), "recent-files",
                        g_variant_new_bytestring_array (paths, count));
}
