#include "app/sidebar/hw-replies.h"

#include "app/widgets/hw-preferences.h"

#define KEY "lesson-replies"
#define MOST_LESSONS 200 /* the latest */

GStrv
hw_replies_load (const HwLesson *lesson)
{
  g_autoptr (GVariant) all = g_settings_get_value (hw_preferences (), KEY);
  g_auto (GStrv) kept = NULL;
  GStrv replies = g_new0 (char *, lesson->steps->len + 1);

  if (g_variant_lookup (all, lesson->id, "^as", &kept)
      && g_strv_length (kept) != lesson->steps->len)
    g_clear_pointer (&kept, g_strfreev);
  for (guint i = 0; i < lesson->steps->len; i++)
    replies[i] = g_strdup (kept != NULL ? kept[i] : HW_REPLY_NONE);
  return replies;
}

void
hw_replies_store (const HwLesson *lesson, GStrv replies)
{
  g_autoptr (GVariant) all = g_settings_get_value (hw_preferences (), KEY);
  GVariantBuilder builder;

  g_variant_builder_init (&builder, G_VARIANT_TYPE ("a{sas}"));
  if (replies != NULL)
    g_variant_builder_add (&builder, "{s^as}", lesson->id, replies);
  for (gsize i = 0; i < MIN (g_variant_n_children (all), MOST_LESSONS); i++)
    {
      g_autoptr (GVariant) entry = g_variant_get_child_value (all, i);
      const char *id;

      g_variant_get_child (entry, 0, "&s", &id);
      if (!g_str_equal (id, lesson->id))
        g_variant_builder_add_value (&builder, entry);
    }
  g_settings_set_value (hw_preferences (), KEY, g_variant_builder_end (&builder));
}

guint
hw_replies_count (GStrv replies)
{
  guint count = 0;

  while (replies[count] != NULL && !g_str_equal (replies[count], HW_REPLY_NONE))
    count++;
  return count;
}
