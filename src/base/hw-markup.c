#include "base/hw-markup.h"

#include "base/hw-tex.h"

#define UNBROKEN "<span allow_breaks='false'>"
#define LONGEST_UNBROKEN 30 /* bytes of TeX */

static const GRegex *
compile_once (GRegex **regex, const char *pattern)
{
  if (g_once_init_enter (regex))
    g_once_init_leave (regex, g_regex_new (pattern, 0, 0, NULL));
  return *regex;
}

static gboolean
set_symbol (const GMatchInfo *match, GString *result, gpointer unused)
{
  g_autofree char *letter = g_match_info_fetch (match, 1), *level = g_match_info_fetch (match, 2);

  g_string_append_printf (result, "<i>%s</i>", letter);
  if (level != NULL && level[0] != '\0')
    g_string_append_printf (result, "<sub>%s</sub>", level);
  return FALSE;
}

/* A Latin letter is no symbol in "M/M/1/K", "isn’t" or "u. a.". */
char *
hw_markup_italicise (const char *markup)
{
  static GRegex *compiled;
  const GRegex *symbol = compile_once (
      &compiled, "(?:<(?:i|sub|sup)>.*?</(?:i|sub|sup)>|<[^>]*>|&#?\\w+;)(*SKIP)(*FAIL)"
                 "|(?|(?<!\\pL)([λμρθφ])([nh1-8]?)(?!\\pL)"
                 "|(?<![\\w’;/])([ulNtcKTSWQ])(?![\\w’/]|&(?:apos|#39|amp)|\\.\\s?\\p{Ll}))");

  return g_regex_replace_eval (symbol, markup, -1, 0, 0, set_symbol, NULL, NULL);
}

char *
hw_markup_symbols (const char *text)
{
  g_autofree char *escaped = g_markup_escape_text (text, -1);

  return hw_markup_italicise (escaped);
}

static char *
set_prose (const char *text)
{
  static GRegex *compiled;
  const GRegex *unbroken =
      compile_once (&compiled, "(?<!\\S)(?:\\S{1,12}(?: [=+−·] \\S{1,12}){1,3}|\\S*\\d "
                               "(?:%|s|min)[^\\s\\w]?|\\S{1,3}/\\S{1,9})(?!\\S)");
  g_autofree char *escaped = g_markup_escape_text (text, -1);
  g_autofree char *joined =
      g_regex_replace (unbroken, escaped, -1, 0, UNBROKEN "\\0</span>", 0, NULL);

  return hw_markup_italicise (joined);
}

/* The dollar sign that closes the one at @open, or NULL. As in Pandoc, there is no space inside
 * either, and no digit after the second. */
static const char *
find_closing (const char *open)
{
  const char *close = open + 1;

  while (*close != '\0' && *close != '$')
    close += 1 + (close[0] == '\\' && close[1] != '\0');
  return *close == '$' && close > open + 1 && open[1] != ' ' && close[-1] != ' '
                 && !g_ascii_isdigit (close[1])
             ? close
             : NULL;
}

/* Empties @words. */
static void
add_words (GString *markup, GString *words, gboolean is_prose)
{
  g_autofree char *set = is_prose ? set_prose (words->str) : g_markup_escape_text (words->str, -1);

  g_string_append (markup, set);
  g_string_truncate (words, 0);
}

static char *
set_with_formulas (const char *text, gboolean is_prose)
{
  GString *markup = g_string_new (NULL);
  g_autoptr (GString) words = g_string_new (NULL);

  for (const char *at = text; *at != '\0'; at++)
    {
      const char *close = *at == '$' ? find_closing (at) : NULL;

      if (close == NULL)
        {
          at += at[0] == '\\' && at[1] == '$';
          g_string_append_c (words, *at);
          continue;
        }

      g_autoptr (HwTex) tex = hw_tex_parse (at + 1, close - at - 1);
      g_autofree char *formula = hw_tex_to_markup (tex);

      add_words (markup, words, is_prose);
      g_string_append_printf (
          markup, is_prose && close - at <= LONGEST_UNBROKEN ? UNBROKEN "%s</span>" : "%s",
          formula);
      at = close;
    }
  add_words (markup, words, is_prose);
  return g_string_free (markup, FALSE);
}

char *
hw_markup_label (const char *text)
{
  return set_with_formulas (text, FALSE);
}

char *
hw_markup_prose (const char *text)
{
  return set_with_formulas (text, TRUE);
}

char *
hw_markup_to_html (const char *markup)
{
  GString *html = g_string_new (markup);

  g_string_replace (html, UNBROKEN, "<span>", 0);
  g_string_replace (html, "\n", "<br>", 0);
  return g_string_free (html, FALSE);
}

static void
keep_text (GMarkupParseContext *context, const char *text, gsize length, gpointer plain,
           GError **error)
{
  g_string_append_len (plain, text, (gssize) length);
}

char *
hw_markup_strip (const char *markup)
{
  static const GMarkupParser parser = { .text = keep_text };
  GString *plain = g_string_new (NULL);
  g_autoptr (GMarkupParseContext) context = g_markup_parse_context_new (&parser, 0, plain, NULL);
  g_autofree char *document = g_strconcat ("<markup>", markup, "</markup>", NULL);

  g_markup_parse_context_parse (context, document, -1, NULL);
  return g_string_free (plain, FALSE);
}
