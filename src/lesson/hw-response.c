#include "lesson/hw-response.h"

#include <math.h>

#include "base/hw-number.h"
#include "base/hw-text.h"

#define LONGEST 200 /* bytes */

static void
replace (char **text, const char *pattern, const char *replacement)
{
  g_autoptr (GRegex) regex = g_regex_new (pattern, 0, 0, NULL);
  g_autofree char *before = *text;

  *text = g_regex_replace (regex, before, -1, 0, replacement, 0, NULL);
}

/* The groups of a match, or NULL. The last ones may be missing. */
static GStrv
match (const char *pattern, const char *text)
{
  g_autoptr (GRegex) regex = g_regex_new (pattern, 0, 0, NULL);
  g_autoptr (GMatchInfo) found = NULL;

  return g_regex_match (regex, text, 0, &found) ? g_match_info_fetch_all (found) : NULL;
}

static HwResponseVerdict
judge_choice (const char *text, const HwRightAnswer *answer)
{
  g_auto (GStrv) groups = match (
      "^(?:(?:answer|option|choice|antwort):? )?\\(?([a-f1-6])(?:[.)]?$|[.):]\\s+\\S)", text);

  if (groups == NULL
      || (g_ascii_isdigit (groups[1][0]) && g_str_equal (answer->unit, HW_ONLY_LETTERS)))
    return HW_RESPONSE_UNREADABLE;
  return groups[1][0] == 'a' + answer->choice || groups[1][0] == '1' + answer->choice
             ? HW_RESPONSE_RIGHT
             : HW_RESPONSE_WRONG;
}

/* NaN if it is no number with that decimal @mark. */
static double
read_decimal (const char *text, char mark)
{
  const char other = mark == '.' ? ',' : '.';
  g_autofree char *pattern = g_strdup_printf (
      "^[-+]?(?=[%c]?\\d)(?:[1-9]\\d{0,2}(?:[%c ']\\d{3})+|\\d*)(?:[%c]\\d*)?(?:e[-+]?\\d+)?$",
      mark, other, mark);
  g_autoptr (GString) plain = g_string_new (NULL);

  if (!g_regex_match_simple (pattern, text, 0, 0))
    return NAN;
  for (const char *at = text; *at != '\0'; at++)
    if (*at != other && *at != ' ' && *at != '\'')
      g_string_append_c (plain, *at == mark ? '.' : *at);
  return g_ascii_strtod (plain->str, NULL);
}

static double
read_fraction (const char *text, char mark)
{
  g_auto (GStrv) parts = g_strsplit (text, "/", 2);

  return read_decimal (g_strstrip (parts[0]), mark)
         / (parts[1] != NULL ? read_decimal (g_strstrip (parts[1]), mark) : 1);
}

/* NaN if @word is no unit of time. */
static double
seconds_in (const char *word)
{
  static const struct
  {
    const char *pattern;
    double seconds;
  } units[] = {
    { "^(ms|msecs?|millise[ck]\\w+)\\b", 1e-3 },
    { "^(s|se[ck]s?|seconds?|sekunden?)\\b", 1 },
    { "^(mins?|minute[sn]?)\\b", 60 },
    { "^(h|hrs?|hours?|std|stunden?)\\b", 3600 },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (units); i++)
    if (g_regex_match_simple (units[i].pattern, word, G_REGEX_CASELESS, 0))
      return units[i].seconds;
  return NAN;
}

/* From the @words after a number to the answer's @unit; NaN if they would make it something else.
 */
static double
conversion (const char *words, const char *unit)
{
  const double of_times = seconds_in (words) / seconds_in (unit);

  if (g_regex_match_simple ("^(%|per ?cent|prozent)", words, 0, 0))
    return g_str_equal (unit, "%") ? 1 : 0.01;
  if (g_regex_match_simple ("^(k|m|thousand|million|tausend|mio)\\b", words, 0, 0)
      || (!isnan (seconds_in (unit)) && g_regex_match_simple ("^(/|per |pro )", words, 0, 0)))
    return NAN;
  return isnan (of_times) ? 1 : of_times;
}

static HwResponseVerdict
judge_number (const char *text, const HwRightAnswer *answer)
{
  g_auto (GStrv) groups =
      match ("^(?:.*[=≈~]|answer:?|about|approx\\w*\\.?|ca\\.?|etwa)?\\s*([-+.,]*\\d(?:["
             "\\d.,'/ ]|e[-+]?\\d)*)(\\D*)$",
             text);
  HwResponseVerdict verdict = HW_RESPONSE_UNREADABLE;

  if (groups == NULL)
    return verdict;
  replace (&groups[1], "[., ]+$", "");
  for (const char *mark = ".,"; *mark != '\0'; mark++)
    {
      const double value = read_fraction (groups[1], *mark)
                           * conversion (groups[2] != NULL ? groups[2] : "", answer->unit);

      if (fabs (value - answer->value) <= answer->tolerance + 1e-9 * fabs (answer->value) + 1e-300)
        return HW_RESPONSE_RIGHT;
      verdict = isfinite (value) ? HW_RESPONSE_WRONG : verdict;
    }
  return verdict;
}

HwResponseVerdict
hw_response_judge (const char *text, const HwRightAnswer *answer)
{
  g_autofree char *raised = g_strdup (text);

  if (strlen (text) > LONGEST)
    return HW_RESPONSE_UNREADABLE;
  replace (&raised, "(?<=10)(?=[⁻⁰¹²³⁴-⁹])", "^");
  replace (&raised, "(?<=\\d)(?=[¼-¾⅐-⅞⁰¹²³⁴-⁹])", "?");

  g_autofree char *normal = g_utf8_normalize (raised, -1, G_NORMALIZE_NFKC),
                  *trimmed = hw_text_trim (normal);
  g_autofree char *plain = g_utf8_strdown (trimmed + (trimmed[0] == '\''), -1);

  replace (&plain, "[−–]", "-");
  replace (&plain, "⁄", "/");
  replace (&plain, "(?<=\\S) *(?:±|\\+/-).*|(?<=\\S) +\\([^()]*\\)$", "");
  replace (&plain, "\\s*[x×*·]\\s*10\\^\\(?([-+]?\\d+)\\)?", "e\\1");
  if (plain[0] == '\0' || g_str_equal (plain, "-"))
    return HW_RESPONSE_BLANK;
  return answer->choice >= 0 ? judge_choice (plain, answer) : judge_number (plain, answer);
}

gboolean
hw_tolerance_parse (const char *text, double *tolerance, gboolean *is_relative, GError **error)
{
  *is_relative = strchr (text, '%') != NULL;
  return hw_number_parse (text, (HwRange){ 0, *is_relative ? 1 : 1e300, HW_NUMBER_PERCENT },
                          tolerance, error);
}

char *
hw_right_answer_describe (const HwRightAnswer *answer)
{
  if (answer->choice >= 0)
    return g_strdup_printf ("%c", 'A' + answer->choice);

  const double ratio = fabs (answer->value) / answer->tolerance;
  GString *text = g_string_new (NULL);

  hw_number_append (text, "", answer->value,
                    ratio > 100 ? (int) MIN (12, 2 + ceil (log10 (ratio))) : 4);
  if (answer->tolerance > 0)
    hw_number_append (text, " ± ", answer->tolerance, 2);
  if (answer->unit[0] != '\0')
    g_string_append_printf (text, " %s", answer->unit);
  return g_string_free (text, FALSE);
}
