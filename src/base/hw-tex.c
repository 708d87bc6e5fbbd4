#include "base/hw-tex.h"

#define MOST_NESTED 12

static HwTex *
tex_new (HwTexKind kind)
{
  HwTex *tex = g_new (HwTex, 1);

  *tex = (HwTex){ kind, .children = g_ptr_array_new_with_free_func ((GDestroyNotify) hw_tex_free) };
  return tex;
}

void
hw_tex_free (HwTex *tex)
{
  g_ptr_array_unref (tex->children);
  g_free (tex->text);
  g_free (tex);
}

static HwTex *
add (HwTex *parent, HwTexKind kind)
{
  HwTex *child = tex_new (kind);

  g_ptr_array_add (parent->children, child);
  return child;
}

/* It joins a text before it that is set alike. */
static void
add_text (HwTex *row, const char *text, gboolean slants)
{
  const gboolean is_italic = slants && g_unichar_isalpha (g_utf8_get_char (text));
  HwTex *last = row->children->len > 0 ? row->children->pdata[row->children->len - 1] : NULL;

  if (last == NULL || last->kind != HW_TEX_TEXT || last->is_italic != is_italic)
    last = add (row, HW_TEX_TEXT);

  g_autofree char *before = last->text;

  last->is_italic = is_italic;
  last->text = g_strconcat (before != NULL ? before : "", text, NULL);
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
    { "approx", "≈" }, { "pm", "±" },    { "to", "→" },    { "mid", "|" },    { "neq", "≠" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (commands); i++)
    if (g_str_equal (name, commands[i][0]))
      return commands[i][1];
  return NULL;
}

static gboolean
skip (const char **at, const char *text)
{
  const gboolean is_there = g_str_has_prefix (*at, text);

  *at += is_there ? strlen (text) : 0;
  return is_there;
}

static void read_item (const char **at, HwTex *row, gboolean slants, int depth);

static void
read_until (const char **at, const char *closing, HwTex *row, gboolean slants, int depth)
{
  while (**at != '\0' && !skip (at, closing))
    read_item (at, row, slants, depth + 1);
}

static void
read_argument (const char **at, HwTex *parent, gboolean slants, int depth)
{
  *at += strspn (*at, " ");
  read_item (at, add (parent, HW_TEX_ROW), slants, depth + 1);
}

/* Returns FALSE if @name is none of those that take something after them. */
static gboolean
read_structure (const char **at, const char *name, HwTex *row, gboolean slants, int depth)
{
  if (g_strv_contains ((const char *[]){ "mathrm", "text", "mathit", NULL }, name))
    read_item (at, row, g_str_equal (name, "mathit"), depth + 1);
  else if (g_str_equal (name, "left") && skip (at, "("))
    read_until (at, "\\right)", add (add (row, HW_TEX_BRACKETS), HW_TEX_ROW), slants, depth);
  else if (g_str_equal (name, "sum") || g_str_equal (name, "prod"))
    add (row, HW_TEX_OPERATOR)->text = g_strdup (name[0] == 's' ? "Σ" : "Π");
  else if (g_str_equal (name, "sqrt"))
    {
      add_text (row, "√", FALSE);
      read_argument (at, add (row, HW_TEX_BRACKETS), slants, depth);
    }
  else if (g_str_equal (name, "frac"))
    {
      HwTex *fraction = add (row, HW_TEX_FRACTION);

      read_argument (at, fraction, slants, depth);
      read_argument (at, fraction, slants, depth);
    }
  else
    return FALSE;
  return TRUE;
}

/* After a backslash. */
static void
read_command (const char **at, HwTex *row, gboolean slants, int depth)
{
  g_autofree char *name = g_strndup (*at, strspn (*at, G_CSET_a_2_z G_CSET_A_2_Z)),
                  *whole = g_strconcat ("\\", name, NULL);
  const char *symbol = look_up (name);

  *at += strlen (name);
  if (symbol != NULL)
    {
      add_text (row, symbol, slants);
      *at +=
          g_unichar_isalpha (g_utf8_get_char (symbol)) && **at == ' ' && g_ascii_isalpha ((*at)[1]);
    }
  else if (g_strv_contains ((const char *[]){ "ln", "exp", "min", "max", NULL }, name))
    add_text (row, name, FALSE);
  else if (name[0] == '\0' && **at != '\0' && strchr ("$%_^{}, ", **at) != NULL)
    {
      add_text (row, **at == ',' ? "\u2009" : (const char[]){ **at, '\0' }, FALSE);
      ++*at;
    }
  else if (!read_structure (at, name, row, slants, depth))
    add_text (row, whole, FALSE);
}

/* A character, a command, a group, or a script. */
static void
read_item (const char **at, HwTex *row, gboolean slants, int depth)
{
  const char *first = *at;

  if (*first == '\0')
    return;
  *at = g_utf8_next_char (first);

  g_autofree char *character = g_strndup (first, (gsize) (*at - first));

  if (depth >= MOST_NESTED || strchr ("\\{_^", *first) == NULL)
    add_text (row, slants && *first == '-' ? "−" : character, slants);
  else if (*first == '\\')
    read_command (at, row, slants, depth);
  else if (*first == '{')
    read_until (at, "}", row, slants, depth);
  else
    read_argument (at, add (row, *first == '_' ? HW_TEX_SUB : HW_TEX_SUP), slants, depth);
}

HwTex *
hw_tex_parse (const char *source, gssize length)
{
  g_autofree char *text = g_strndup (source, length >= 0 ? (gsize) length : strlen (source));
  HwTex *row = tex_new (HW_TEX_ROW);

  for (const char *at = text; *at != '\0';)
    read_item (&at, row, TRUE, 0);
  return row;
}

/* On one line. */

static void write_tex (GString *line, const HwTex *tex, gboolean is_markup);

/* Whether @row is one symbol or number, with any scripts. */
static gboolean
is_atom (const HwTex *row)
{
  for (guint i = 0; i < row->children->len; i++)
    {
      const HwTex *child = hw_tex_child (row, i);
      const gboolean is_simple =
          child->kind == HW_TEX_BRACKETS
          || (child->kind == HW_TEX_TEXT
              && g_regex_match_simple (child->is_italic ? "^.$" : "^[\\pL\\d.,∞]+$", child->text, 0,
                                       0));

      if (i == 0 ? !is_simple : child->kind != HW_TEX_SUB && child->kind != HW_TEX_SUP)
        return FALSE;
    }
  return TRUE;
}

static void
write_between (GString *line, const char *before, const HwTex *tex, const char *after,
               gboolean is_markup)
{
  g_string_append (line, before);
  write_tex (line, tex, is_markup);
  g_string_append (line, after);
}

static void
write_operand (GString *line, const char *before, const HwTex *row, gboolean is_markup)
{
  g_string_append (line, before);
  write_between (line, is_atom (row) ? "" : "(", row, is_atom (row) ? "" : ")", is_markup);
}

static void
write_tex (GString *line, const HwTex *tex, gboolean is_markup)
{
  const gboolean is_sub = tex->kind == HW_TEX_SUB, slants = is_markup && tex->is_italic;
  g_autofree char *escaped =
      is_markup && tex->text != NULL ? g_markup_escape_text (tex->text, -1) : NULL;

  switch (tex->kind)
    {
    case HW_TEX_ROW:
      for (guint i = 0; i < tex->children->len; i++)
        write_tex (line, hw_tex_child (tex, i), is_markup);
      break;
    case HW_TEX_SUB:
    case HW_TEX_SUP:
      if (is_markup)
        write_between (line, is_sub ? "<sub>" : "<sup>", hw_tex_child (tex, 0),
                       is_sub ? "</sub>" : "</sup>", TRUE);
      else
        write_operand (line, is_sub ? "_" : "^", hw_tex_child (tex, 0), FALSE);
      break;
    case HW_TEX_FRACTION:
      write_operand (line, "", hw_tex_child (tex, 0), is_markup);
      write_operand (line, "/", hw_tex_child (tex, 1), is_markup);
      break;
    case HW_TEX_BRACKETS:
      write_between (line, "(", hw_tex_child (tex, 0), ")", is_markup);
      break;
    default:
      g_string_append_printf (line, slants ? "<i>%s</i>" : "%s", is_markup ? escaped : tex->text);
      break;
    }
}

static char *
write_line (const HwTex *tex, gboolean is_markup)
{
  GString *line = g_string_new (NULL);

  write_tex (line, tex, is_markup);
  return g_string_free (line, FALSE);
}

char *
hw_tex_to_markup (const HwTex *tex)
{
  return write_line (tex, TRUE);
}

char *
hw_tex_to_text (const HwTex *tex)
{
  return write_line (tex, FALSE);
}
