#include "base/hw-markup.h"

#define MOST_NESTED 8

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

char *
hw_markup_prose (const char *text)
{
  static GRegex *compiled;
  const GRegex *unbroken =
      compile_once (&compiled, "(?<!\\S)(?:\\S{1,12}(?: [=+−·] \\S{1,12}){1,3}|\\S*\\d "
                               "(?:%|s|min)[^\\s\\w]?|\\S{1,3}/\\S{1,9})(?!\\S)");
  g_autofree char *escaped = g_markup_escape_text (text, -1);
  g_autofree char *joined =
      g_regex_replace (unbroken, escaped, -1, 0, "<span allow_breaks='false'>\\0</span>", 0, NULL);

  return hw_markup_italicise (joined);
}

/* Formulas. */

typedef struct
{
  const char *at, *end;
  GString *markup;
} Formula;

static void
append_character (GString *markup, const char *at, gboolean slants)
{
  const gunichar character = g_utf8_get_char (at);
  const gboolean is_italic = slants && g_unichar_isalpha (character);
  g_autofree char *escaped = g_markup_escape_text (at, g_utf8_next_char (at) - at);

  if (is_italic && g_str_has_suffix (markup->str, "</i>"))
    g_string_truncate (markup, markup->len - strlen ("</i>"));
  else if (is_italic)
    g_string_append (markup, "<i>");
  g_string_append (markup, slants && character == '-' ? "−" : escaped);
  g_string_append (markup, is_italic ? "</i>" : "");
}

/* The character for a command, or NULL. */
static const char *
look_up (const char *name)
{
  static const char *const commands[][2] = {
    { "alpha", "α" },  { "beta", "β" },  { "gamma", "γ" }, { "delta", "δ" },  { "epsilon", "ε" },
    { "eta", "η" },    { "theta", "θ" }, { "kappa", "κ" }, { "lambda", "λ" }, { "mu", "μ" },
    { "nu", "ν" },     { "xi", "ξ" },    { "pi", "π" },    { "rho", "ρ" },    { "sigma", "σ" },
    { "tau", "τ" },    { "phi", "φ" },   { "psi", "ψ" },   { "omega", "ω" },  { "Delta", "Δ" },
    { "Lambda", "Λ" }, { "Sigma", "Σ" }, { "ell", "ℓ" },   { "le", "≤" },     { "leq", "≤" },
    { "ge", "≥" },     { "geq", "≥" },   { "times", "×" }, { "cdot", "·" },   { "infty", "∞" },
    { "approx", "≈" }, { "pm", "±" },    { "to", "→" },    { "mid", "|" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (commands); i++)
    if (g_str_equal (name, commands[i][0]))
      return commands[i][1];
  return NULL;
}

static void set_item (Formula *formula, gboolean slants, int depth);

/* After a backslash. One that is not known is shown. */
static void
set_command (Formula *formula, gboolean slants, int depth)
{
  g_autofree char *name = g_strndup (formula->at, strspn (formula->at, G_CSET_a_2_z G_CSET_A_2_Z));

  formula->at += strlen (name);
  if (g_str_equal (name, "mathrm") || g_str_equal (name, "text") || g_str_equal (name, "mathit"))
    set_item (formula, g_str_equal (name, "mathit"), depth + 1);
  else if (look_up (name) != NULL)
    append_character (formula->markup, look_up (name), slants);
  else if (name[0] == '\0' && formula->at < formula->end
           && strchr ("$%_^{}, ", *formula->at) != NULL)
    {
      append_character (formula->markup, *formula->at == ',' ? "\u2009" : formula->at, FALSE);
      formula->at++;
    }
  else
    g_string_append_printf (formula->markup, "\\%s", name);
}

/* A character, a command, a group, or a script. */
static void
set_item (Formula *formula, gboolean slants, int depth)
{
  const char *first = formula->at;

  if (first >= formula->end)
    return;
  formula->at = g_utf8_next_char (first);
  if (depth >= MOST_NESTED || strchr ("\\{_^", *first) == NULL)
    append_character (formula->markup, first, slants);
  else if (*first == '\\')
    set_command (formula, slants, depth);
  else if (*first == '{')
    {
      while (formula->at < formula->end && *formula->at != '}')
        set_item (formula, slants, depth + 1);
      formula->at += formula->at < formula->end;
    }
  else
    {
      g_string_append (formula->markup, *first == '_' ? "<sub>" : "<sup>");
      set_item (formula, slants, depth + 1);
      g_string_append (formula->markup, *first == '_' ? "</sub>" : "</sup>");
    }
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

char *
hw_markup_label (const char *text)
{
  GString *markup = g_string_new (NULL);

  for (const char *at = text; *at != '\0'; at = g_utf8_next_char (at))
    {
      Formula formula = { at + 1, *at == '$' ? find_closing (at) : NULL, markup };

      at += at[0] == '\\' && at[1] == '$';
      if (formula.end == NULL)
        append_character (markup, at, FALSE);
      while (formula.end != NULL && formula.at < formula.end)
        set_item (&formula, TRUE, 0);
      at = formula.end != NULL ? formula.end : at;
    }
  return g_string_free (markup, FALSE);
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
