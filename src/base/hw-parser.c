#include "base/hw-parser.h"

#include <glib/gi18n.h>

#include "base/hw-text.h"

struct HwParser
{
  GOptionContext *context;
  GArray *entries; /* of GOptionEntry */
  HwSynonymFunc synonym;
  GHashTable *counts; /* how often each was given, by its long name */
};

HwParser *
hw_parser_new (const char *usage, const char *summary, HwSynonymFunc synonym)
{
  const HwParser parser = { g_option_context_new (usage),
                            g_array_new (FALSE, FALSE, sizeof (GOptionEntry)), synonym,
                            g_hash_table_new (g_str_hash, g_str_equal) };

  g_option_context_set_summary (parser.context, summary);
  return g_memdup2 (&parser, sizeof parser);
}

void
hw_parser_free (HwParser *parser)
{
  g_option_context_free (parser->context);
  g_array_unref (parser->entries);
  g_hash_table_unref (parser->counts);
  g_free (parser);
}

void
hw_parser_add (HwParser *parser, GOptionGroup *group, const GOptionEntry *entries)
{
  for (const GOptionEntry *entry = entries; entry->long_name != NULL; entry++)
    g_array_append_vals (parser->entries, entry, 1);

  if (group == NULL)
    {
      g_option_context_add_main_entries (parser->context, entries, NULL);
      return;
    }
  g_option_group_add_entries (group, entries);
  g_option_context_add_group (parser->context, group);
}

static const GOptionEntry *
find_entry (const HwParser *parser, const char *name, GError **error)
{
  g_autoptr (GPtrArray) names =
      g_ptr_array_new_null_terminated (parser->entries->len + 1, g_free, TRUE);
  g_autofree char *typed = g_strconcat ("--", parser->synonym (name), NULL);

  for (guint i = 0; i < parser->entries->len; i++)
    {
      const GOptionEntry *entry = &g_array_index (parser->entries, GOptionEntry, i);

      if (entry->short_name != 0 && name[0] == entry->short_name && name[1] == '\0')
        return entry;
      g_ptr_array_add (names, g_strconcat ("--", entry->long_name, NULL));
    }

  const int index = hw_name_find (typed, (const char *const *) names->pdata, error);

  return index >= 0 ? &g_array_index (parser->entries, GOptionEntry, index) : NULL;
}

static gboolean
takes_value (const GOptionEntry *entry)
{
  return entry->arg != G_OPTION_ARG_NONE && !(entry->flags & G_OPTION_FLAG_NO_ARG);
}

/* The option that @word names, and the value that it holds, if any. */
static const GOptionEntry *
split_option (const HwParser *parser, const char *word, const char **value, GError **error)
{
  const char *start = word + (word[1] == '-' ? 2 : 1), *end = start + strcspn (start, "=");
  g_autofree char *name = g_utf8_make_valid (start, end - start);
  const GOptionEntry *entry = find_entry (parser, name, NULL);

  *value = *end == '=' ? end + 1 : NULL;
  if (entry != NULL)
    return entry;

  /* As in -u5. */
  if (start == word + 1 && g_ascii_isalpha (start[0])
      && (entry = find_entry (parser, (const char[]){ start[0], '\0' }, NULL)) != NULL
      && takes_value (entry) && (entry->short_name == start[0] || !g_ascii_isalpha (start[1])))
    {
      *value = start + 1;
      return entry;
    }
  return find_entry (parser, name, error);
}

static gboolean
is_left_to_glib (const char *word)
{
  return word[0] != '-' || word[1] == '\0' || g_str_has_prefix (word, "--help")
         || g_str_equal (word, "-h") || g_str_equal (word, "-?");
}

gboolean
hw_parser_parse (HwParser *parser, GStrv *arguments, GError **error)
{
  g_autoptr (GStrvBuilder) spelled = g_strv_builder_new ();
  char **word = *arguments;

  for (; *word != NULL && !g_str_equal (*word, "--"); word++)
    {
      if (word == *arguments || is_left_to_glib (*word))
        {
          g_strv_builder_add (spelled, *word);
          continue;
        }

      const char *value;
      const GOptionEntry *entry = split_option (parser, *word, &value, error);

      if (entry == NULL)
        return FALSE;
      if (value != NULL && !takes_value (entry))
        {
          g_autofree char *shown = g_utf8_make_valid (*word, -1),
                          *form = g_strconcat ("--", entry->long_name, NULL);

          return hw_text_refuse_form (shown, form, NULL, error);
        }
      if (value == NULL && g_strcmp0 (entry->arg_description, HW_SWITCH_VALUE) == 0)
        value = "yes";
      if (value == NULL && takes_value (entry) && word[1] != NULL)
        value = *++word;

      g_autofree char *option =
          g_strconcat ("--", entry->long_name, value != NULL ? "=" : NULL, value, NULL);

      g_strv_builder_add (spelled, option);
      g_hash_table_insert (parser->counts, (gpointer) entry->long_name,
                           GINT_TO_POINTER (hw_parser_count (parser, entry->long_name) + 1));
    }

  g_strv_builder_addv (spelled, (const char **) word);
  g_strfreev (*arguments);
  *arguments = g_strv_builder_end (spelled);
  return g_option_context_parse_strv (parser->context, arguments, error);
}

int
hw_parser_count (const HwParser *parser, const char *long_name)
{
  return GPOINTER_TO_INT (g_hash_table_lookup (parser->counts, long_name));
}

GPtrArray *
hw_parser_list_repeated (const HwParser *parser)
{
  GPtrArray *names = g_ptr_array_new ();

  for (guint i = 0; i < parser->entries->len; i++)
    {
      const GOptionEntry *entry = &g_array_index (parser->entries, GOptionEntry, i);

      if (hw_parser_count (parser, entry->long_name) > 1 && takes_value (entry)
          && entry->arg != G_OPTION_ARG_STRING_ARRAY && entry->arg != G_OPTION_ARG_FILENAME_ARRAY)
        g_ptr_array_add (names, (gpointer) entry->long_name);
    }
  return names;
}

const char *
hw_parser_help (const char *help, const char *fallback)
{
  if (fallback == NULL || fallback[0] == '\0')
    return help;

  /* Translators: what an option does, and its value if it is left out. */
  g_autofree char *text = g_strdup_printf (_ ("%s (default: %s)"), help, fallback);

  return g_intern_string (text);
}
