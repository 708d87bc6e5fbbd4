#include "report/hw-moodle.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "base/hw-markup.h"
#include "base/hw-text.h"
#include "lesson/hw-class-list.h"
#include "report/hw-step-figure.h"

#define FIGURE_WIDTH 880
#define FIGURE_HEIGHT 320
#define LONGEST_NAME 100 /* of a lesson or a student, within Moodle's 255 */

static void append (GString *xml, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* The arguments are escaped. */
static void
append (GString *xml, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);

  g_autofree char *text = g_markup_vprintf_escaped (format, arguments);

  va_end (arguments);
  g_string_append (xml, text);
}

/* @text is nullable. */
static void
add_paragraph (GString *html, const char *text)
{
  g_autofree char *markup = hw_markup_prose (text != NULL ? text : ""),
                  *inner = hw_markup_to_html (markup);

  if (inner[0] != '\0')
    g_string_append_printf (html, "<p>%s</p>", inner);
}

/* Moodle sets what is between \( and \) with MathJax. */
static void
add_working (GString *html, const HwFormula *formula)
{
  append (html, "<h5>%s</h5>", formula->title);
  for (guint i = 0; i < formula->equations->len; i++)
    {
      g_autofree char *tex =
          g_strjoinv (" ", ((const HwEquation *) formula->equations->pdata[i])->parts);

      append (html, "<p>\\(\\displaystyle %s\\)</p>", tex);
    }
  add_paragraph (html, formula->note);
}

/* Adds the image to @html, and returns its contents in Base64, or "" if there is none. */
static char *
add_figure (GString *html, const HwStep *step, HwJob *job, GError **error)
{
  g_auto (HwStepFigure) figure = { NULL };
  HwExportOptions options = hw_export_defaults ();

  options.size = (HwSizeRequest){ .width = { FIGURE_WIDTH }, .height = { FIGURE_HEIGHT } };
  if (!hw_step_figure_init (&figure, step, NULL, options, job, error))
    return NULL;
  if (figure.export == NULL)
    return g_strdup ("");

  g_autoptr (GBytes) png = hw_export_encode (figure.export, &options, error);
  g_autofree char *caption = hw_markup_strip (figure.export->caption);

  append (html, "<p><img src=\"@@PLUGINFILE@@/figure.png\" alt=\"%s\" class=\"img-fluid\"></p>",
          caption);
  return png != NULL ? g_base64_encode (g_bytes_get_data (png, NULL), g_bytes_get_size (png))
                     : NULL;
}

static gboolean
add_text (GString *xml, const HwStep *step, const HwWorkedStep *worked, HwJob *job, GError **error)
{
  g_autoptr (GString) html = g_string_new (NULL), feedback = g_string_new (NULL);
  g_autofree char
      *costs = hw_step_describe_costs (step),
      *hint = worked->right.unit[0] != '\0'
                  ? g_strdup_printf (_ ("Give the number alone, in %s."), worked->right.unit)
                  : g_strdup (
                      _ ("Give the number alone; write a share such as 25% as a decimal number."));

  add_paragraph (html, worked->question);
  add_paragraph (html, costs);

  g_autofree char *figure = add_figure (html, step, job, error);

  if (figure == NULL)
    return FALSE;
  add_paragraph (html, step->is_typed ? hint : NULL);
  append (xml, "    <questiontext format=\"html\">\n      <text>%s</text>\n", html->str);
  if (figure[0] != '\0')
    append (xml, "      <file name=\"figure.png\" path=\"/\" encoding=\"base64\">%s</file>\n",
            figure);
  add_paragraph (feedback, worked->answer);
  for (guint i = 0; i < worked->working->len; i++)
    add_working (feedback, worked->working->pdata[i]);
  append (xml,
          "    </questiontext>\n    <generalfeedback "
          "format=\"html\"><text>%s</text></generalfeedback>\n",
          feedback->str);
  return TRUE;
}

static void
add_choices (GString *xml, const HwWorkedStep *worked)
{
  g_string_append (xml, "    <single>true</single>\n    <shuffleanswers>false</shuffleanswers>\n   "
                        " <answernumbering>ABCD</answernumbering>\n");
  for (int i = 0; worked->choices[i] != NULL; i++)
    {
      g_autoptr (GString) choice = g_string_new (NULL), reason = g_string_new (NULL);

      add_paragraph (choice, worked->choices[i]);
      add_paragraph (reason, hw_step_reason (worked, i));
      append (xml,
              "    <answer fraction=\"%d\" format=\"html\">\n      <text>%s</text>\n      "
              "<feedback format=\"html\"><text>%s</text></feedback>\n    </answer>\n",
              i == worked->right.choice ? 100 : 0, choice->str, reason->str);
    }
}

/* Moodle's tolerance is an amount. */
static void
add_number (GString *xml, const HwRightAnswer *right)
{
  g_autofree char *value = hw_number_exact (hw_number_round (right->value, 12)),
                  *tolerance = hw_number_exact (hw_number_round (right->tolerance, 12));

  append (xml,
          "    <answer fraction=\"100\">\n      <text>%s</text>\n      <tolerance>%s</tolerance>\n "
          "   </answer>\n",
          value, tolerance);
}

static gboolean
add_question (GString *xml, const HwVariant *variant, guint index, HwJob *job, GError **error)
{
  const HwStep *step = variant->lesson->steps->pdata[index];
  const HwWorkedStep *worked = variant->worked->pdata[index];
  g_autofree char *student = hw_student_name (variant->student),
                  *name = hw_text_shorten (student, LONGEST_NAME);

  append (xml, "  <question type=\"%s\">\n    <name><text>%u – %s</text></name>\n",
          step->is_typed ? "numerical" : "multichoice", index + 1, name);
  if (!add_text (xml, step, worked, job, error))
    return FALSE;
  g_string_append (xml, "    <defaultgrade>1</defaultgrade>\n");
  if (step->is_typed)
    add_number (xml, &worked->right);
  else
    add_choices (xml, worked);
  g_string_append (xml, "  </question>\n");
  return TRUE;
}

/* A slash in a name is doubled. One at its end would join that which parts the names. */
static void
add_category (GString *xml, const HwLesson *lesson, guint index)
{
  g_autofree char *line = hw_text_line (lesson->title),
                  *title = hw_text_shorten (line, LONGEST_NAME),
                  *step = g_strdup_printf (_ ("Step %u"), index + 1);
  g_autoptr (GString) name = g_string_new (title);

  g_string_replace (name, "/", "//", 0);
  append (xml,
          "  <question type=\"category\">\n    "
          "<category><text>$course$/top/%s%s%s/%s</text></category>\n  </question>\n",
          title[0] == '/' ? " " : "", name->str, g_str_has_suffix (title, "/") ? " " : "", step);
}

char *
hw_moodle_bank (const GPtrArray *variants, HwJob *job, GError **error)
{
  const HwVariant *first = variants->pdata[0];
  g_autoptr (GString) xml = g_string_new (NULL);

  for (guint i = 0; i < first->worked->len; i++)
    for (guint k = 0;
         k < variants->len && ((const HwWorkedStep *) first->worked->pdata[i])->is_marked; k++)
      {
        HwJob part = hw_job_part (job);

        if (k == 0)
          add_category (xml, first->lesson, i);
        if (!hw_job_report (job, 0.3 + 0.7 * (i + (double) k / variants->len) / first->worked->len,
                            error)
            || !add_question (xml, variants->pdata[k], i, &part, error))
          return NULL;
      }
  if (xml->len > 0)
    return g_strconcat ("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<quiz>\n", xml->str,
                        "</quiz>\n", NULL);
  hw_refuse (error, _ ("no step has choices or expects a number"));
  return NULL;
}
