#include "lesson/hw-expression.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "base/hw-text.h"

/* The operators, from those that bind least; then the functions. */
typedef enum
{
  ADD,
  SUBTRACT,
  NEGATE,
  MULTIPLY,
  DIVIDE,
  POWER,
  SQRT,
  EXP,
  LN,
  MINIMUM,
  MAXIMUM,
  VALUE,
} Operation;

static const char *const functions[] = { "sqrt", "exp", "ln", "min", "max", NULL };

struct HwExpression
{
  Operation operation;
  HwExpression *left, *right; /* nullable */
  char *name;                 /* of a value; nullable */
  HwReading value;
};

void
hw_expression_free (HwExpression *self)
{
  g_clear_pointer (&self->left, hw_expression_free);
  g_clear_pointer (&self->right, hw_expression_free);
  g_free (self->name);
  g_free (self);
}

static double
apply (Operation operation, double a, double b)
{
  switch (operation)
    {
    case ADD:
      return a + b;
    case SUBTRACT:
      return a - b;
    case NEGATE:
      return -a;
    case MULTIPLY:
      return a * b;
    case DIVIDE:
      return a / b;
    case POWER:
      return pow (a, b);
    case SQRT:
      return sqrt (a);
    case EXP:
      return exp (a);
    case LN:
      return log (a);
    default:
      return isunordered (a, b) ? NAN : operation == MINIMUM ? MIN (a, b) : MAX (a, b);
    }
}

/* Takes both. If an operand could not be read, it is NULL, and so is the result. */
static HwExpression *
combine (Operation operation, HwExpression *left, HwExpression *right)
{
  g_autoptr (HwExpression) self = g_new0 (HwExpression, 1);
  const gboolean is_unary = operation == NEGATE || (operation >= SQRT && operation <= LN);

  *self = (HwExpression){ operation, left, right };
  if (left == NULL || (right == NULL && !is_unary))
    return NULL;

  const HwReading a = left->value, b = right != NULL ? right->value : (HwReading){ 0 };
  const double value = apply (operation, a.value, b.value);

  self->value = (HwReading){ value, .estimated = a.estimated || b.estimated };
  if (a.estimated)
    self->value.error += fabs (apply (operation, a.value + a.error, b.value) - value);
  if (b.estimated)
    self->value.error += fabs (apply (operation, a.value, b.value + b.error) - value);
  return g_steal_pointer (&self);
}

/* Reading. */

typedef struct
{
  const char *at;
  int depth;
  HwLookUpFunc look_up;
  gconstpointer data;
  GError **error;
} Parser;

static gboolean
accept (Parser *parser, const char *token)
{
  parser->at += strspn (parser->at, " \t");
  if (!g_str_has_prefix (parser->at, token))
    return FALSE;
  parser->at += strlen (token);
  return TRUE;
}

static HwExpression *
refuse_rest (Parser *parser)
{
  g_autofree char *rest = hw_text_excerpt (parser->at);

  if (rest[0] == '\0')
    hw_refuse (parser->error, _ ("the expression ends too soon"));
  else
    hw_refuse (parser->error, _ ("“%s” is not expected here"), rest);
  return NULL;
}

static HwExpression *read_sum (Parser *parser);

/* Reads a sum, and the @token after it. */
static HwExpression *
read_until (Parser *parser, const char *token)
{
  g_autoptr (HwExpression) inner = read_sum (parser);

  return inner == NULL || accept (parser, token) ? g_steal_pointer (&inner) : refuse_rest (parser);
}

static HwExpression *
read_call (Parser *parser, Operation function)
{
  HwExpression *first = read_until (parser, function >= MINIMUM ? "," : ")");

  return combine (function, first,
                  first != NULL && function >= MINIMUM ? read_until (parser, ")") : NULL);
}

static HwExpression *
new_value (const char *name, HwReading value)
{
  return g_memdup2 (&(HwExpression){ VALUE, .name = g_strdup (name), value },
                    sizeof (HwExpression));
}

static gboolean
is_in_name (gunichar character)
{
  return g_unichar_isalnum (character) || character == '_' || character == '.' || character == '-';
}

static HwExpression *
read_name (Parser *parser)
{
  const char *start = parser->at, *end = start;
  HwReading value;

  while (is_in_name (g_utf8_get_char (end)))
    end = g_utf8_next_char (end);

  g_autofree char *whole = g_strndup (start, (gsize) (end - start)), *name = g_strdup (whole);

  for (char *cut = name + strlen (name); cut != NULL; cut = strrchr (name, '-'))
    {
      *cut = '\0';
      parser->at = start + strlen (name);
      if (g_strv_contains (functions, name) && accept (parser, "("))
        return read_call (parser, (Operation) (SQRT + hw_name_find (name, functions, NULL)));
      if (cut[-1] != '-' && parser->look_up (name, parser->data, &value, NULL))
        return new_value (name, value);
    }
  parser->look_up (g_str_has_suffix (whole, "-") ? name : whole, parser->data, &value,
                   parser->error);
  return NULL;
}

static HwExpression *
read_atom (Parser *parser)
{
  if (accept (parser, "("))
    return read_until (parser, ")");
  if (g_unichar_isalpha (g_utf8_get_char (parser->at)))
    return read_name (parser);
  if (!g_ascii_isdigit (parser->at[parser->at[0] == '.']))
    return refuse_rest (parser);

  char *end;
  const double number = g_ascii_strtod (parser->at, &end);

  parser->at = end;
  return new_value (NULL, (HwReading){ accept (parser, "%") ? number / 100 : number });
}

static gboolean
accept_minus (Parser *parser)
{
  return accept (parser, "-") || accept (parser, "−");
}

/* -2^2 is −4, and 2^3^2 is 2^9. All nesting passes through here. */
static HwExpression *
read_factor (Parser *parser)
{
  HwExpression *factor = NULL;

  if (++parser->depth > HW_MAX_DEPTH)
    hw_refuse (parser->error, _ ("an expression may be nested %d deep"), HW_MAX_DEPTH);
  else if (accept_minus (parser))
    factor = combine (NEGATE, read_factor (parser), NULL);
  else if ((factor = read_atom (parser)) != NULL && accept (parser, "^"))
    factor = combine (POWER, factor, read_factor (parser));
  parser->depth--;
  return factor;
}

static HwExpression *
read_product (Parser *parser)
{
  HwExpression *product = read_factor (parser);

  for (gboolean divides;
       product != NULL
       && ((divides = accept (parser, "/")) || accept (parser, "*") || accept (parser, "·"));)
    product = combine (divides ? DIVIDE : MULTIPLY, product, read_factor (parser));
  return product;
}

static HwExpression *
read_sum (Parser *parser)
{
  HwExpression *sum = read_product (parser);

  for (gboolean adds; sum != NULL && ((adds = accept (parser, "+")) || accept_minus (parser));)
    sum = combine (adds ? ADD : SUBTRACT, sum, read_product (parser));
  return sum;
}

HwExpression *
hw_expression_parse (const char *text, HwLookUpFunc look_up, gconstpointer data, GError **error)
{
  Parser parser = { text, 0, look_up, data, error };

  if (g_utf8_strlen (text, -1) > HW_MAX_EXPRESSION)
    {
      hw_refuse (error, _ ("an expression may have %d characters"), HW_MAX_EXPRESSION);
      return NULL;
    }

  g_autoptr (HwExpression) self = read_until (&parser, "");

  return self == NULL || *parser.at == '\0' ? g_steal_pointer (&self) : refuse_rest (&parser);
}

HwReading
hw_expression_value (const HwExpression *self)
{
  return self->value;
}

/* Writing. */

/* In brackets if its operation binds less than @least. A number such as 2 × 10⁻⁵ is a product. */
static char *
write_operand (const HwExpression *self, Operation least, HwSpellFunc spell, gconstpointer data)
{
  g_autofree char *tex = hw_expression_to_tex (self, spell, data);
  const Operation own = self->operation != VALUE    ? self->operation
                        : tex[0] == '-'             ? NEGATE
                        : strchr (tex, '^') != NULL ? MULTIPLY
                                                    : VALUE;

  return own < least ? g_strdup_printf ("\\left(%s\\right)", tex) : g_steal_pointer (&tex);
}

static const char *
choose_sign (const char *left, const char *right)
{
  return g_ascii_isdigit (right[0]) || strstr (left, "\\frac") != NULL
                 || g_str_has_prefix (right, "\\frac")
             ? " \\cdot "
             : "\\,";
}

char *
hw_expression_to_tex (const HwExpression *self, HwSpellFunc spell, gconstpointer data)
{
  static const Operation least[][2] = {
    [SUBTRACT] = { ADD, MULTIPLY },
    [NEGATE] = { MULTIPLY },
    [MULTIPLY] = { MULTIPLY, MULTIPLY },
    [POWER] = { LN },
    [MAXIMUM] = { ADD },
  };

  if (self->operation == VALUE)
    return spell (self->name, self->value.value, data);

  g_autofree char *a = write_operand (self->left, least[self->operation][0], spell, data),
                  *b = self->right != NULL
                           ? write_operand (self->right, least[self->operation][1], spell, data)
                           : g_strdup ("");

  switch (self->operation)
    {
    case ADD:
    case SUBTRACT:
      return g_strjoin (self->operation == ADD ? " + " : " - ", a, b, NULL);
    case NEGATE:
      return g_strconcat ("-", a, NULL);
    case MULTIPLY:
      return g_strjoin (choose_sign (a, b), a, b, NULL);
    case DIVIDE:
      return g_strdup_printf ("\\frac{%s}{%s}", a, b);
    case POWER:
      return g_strdup_printf ("%s^{%s}", a, b);
    case SQRT:
      return g_strdup_printf ("\\sqrt{%s}", a);
    default:
      return g_strdup_printf ("\\%s\\left(%s%s%s\\right)", functions[self->operation - SQRT], a,
                              self->right != NULL ? ", " : "", b);
    }
}
