/* Typed answers, variants, their files, and marking. */

#include <math.h>

#include "lesson/hw-class-list.h"
#include "lesson/hw-homework.h"
#include "lesson/hw-lesson-text.h"
#include "scenario/hw-scenario-file.h"
#include "support.h"

#define HEAD "[Lesson]\nformat=3\ntitle=A/B <&> $\\rho$\n[Step 1]\n"

/* M/M/1, of whose 20 values of λ the last 5 are unstable. */
#define DRAWN                                                                                      \
  HEAD "fixed=normal\nmu=4\ntime-unit=min\ndraw=lambda=0.25:5:0.25\nquestion=At "                  \
       "{lambda}?\nexpect=sojourn_mean\n"                                                          \
       "[Step 2]\nquestion=Load?\nchoices={lambda / "                                              \
       "mu}|0.5|{{$\\rho$}}\ncorrect=A\nanswer=Secret\n"

static HwLesson *
parse (const char *text, GError **error)
{
  g_autoptr (GBytes) bytes = g_bytes_new (text, strlen (text));

  return hw_lesson_parse (bytes, "f", FALSE, error);
}

static void
test_responses (void)
{
  static const struct
  {
    double value;
    const char *unit, *right, *wrong, *unreadable;
  } cases[] = {
    { 0.25, "",
      "0.25|0,25|.25|25%|25 %|1/4|¼|2.5e-1|2.5×10^-1|2,5·10⁻¹|p = 0.254|≈ 0.25|about 0.25.|25 "
      "percent|０.２５",
      "25|0.26|-0.25|0.25%", "a quarter|0.25 or 0.3|1/0|0.2.5|1¼" },
    { 1200, "", "1200|1,200|1.200|1 200|1'200|1,200.0|1.200,5|1200 customers", "1,2|12,00",
      "1,2,3|12 00" },
    { 1.5, "min", "1.5|1,5 min|90 s|90sec|0.025 h|1.5 Minuten|'1.5|1.5 min (90 s)|1.5 ± 0.1",
      "1.5 s|90", "1:30|1.5k|1.5 per min" },
    { -2, "", "-2|−2|'-2", "2", "--2" },
    { 40, "%", "40|40%", "0.4", "%" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    for (HwResponseVerdict verdict = HW_RESPONSE_UNREADABLE; verdict <= HW_RESPONSE_RIGHT;
         verdict++)
      {
        const HwRightAnswer right = { -1, cases[i].value, 0.02 * fabs (cases[i].value),
                                      cases[i].unit };
        g_auto (GStrv) texts = g_strsplit (verdict == HW_RESPONSE_RIGHT   ? cases[i].right
                                           : verdict == HW_RESPONSE_WRONG ? cases[i].wrong
                                                                          : cases[i].unreadable,
                                           "|", -1);

        for (char **text = texts; *text != NULL; text++)
          if (hw_response_judge (*text, &right) != verdict)
            g_test_fail_printf ("“%s” for %g", *text, cases[i].value);
      }
  for (const char *const *text =
           (const char *[]){ "b", "B)", "(b)", "2", "B. It rises", "Answer: B", NULL };
       *text != NULL; text++)
    g_assert_cmpint (hw_response_judge (*text, &(HwRightAnswer){ 1, .unit = "" }), ==,
                     HW_RESPONSE_RIGHT);
  g_assert_cmpint (hw_response_judge ("2", &(HwRightAnswer){ 1, .unit = HW_ONLY_LETTERS }), ==,
                   HW_RESPONSE_UNREADABLE);
  g_assert_cmpint (hw_response_judge ("both", &(HwRightAnswer){ 1, .unit = "" }), ==,
                   HW_RESPONSE_UNREADABLE);
  g_assert_cmpint (hw_response_judge ("a", &(HwRightAnswer){ 1, .unit = "" }), ==,
                   HW_RESPONSE_WRONG);
}

static void
test_faults (void)
{
  static const char *const cases[][2] = {
    { "question=Q\nanswer={1 +}", "f:6: answer: the expression ends" },
    { "question=Q\nanswer=A\nchoices={nothing}|B\ncorrect=1", "f:7: choices: “nothing”" },
    { "question=Q\nexpect=1\nchoices=A|B\ncorrect=1", "not both" },
    { "question=Q\nanswer=A\ntolerance=2%", "f:7: tolerance" },
    { "question=Q\nexpect=1\ndraw=lambda", "f:7: draw" },
    { "question=Q\nexpect=1\ndraw=rho-h=1,2", "f:7: draw" },
    { "question=Q\nexpect=1\nfree=title", "f:7: free" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *text = g_strconcat (HEAD, cases[i][0], NULL);
      g_autoptr (GError) error = NULL;

      g_assert_null (parse (text, &error));
      assert_contains (error->message, cases[i][1]);
    }
}

static void
test_older_choices (void)
{
  g_autoptr (HwLesson) lesson =
      parse ("[Lesson]\nformat=2\ntitle=T\n[Step 1]\nquestion=a\\tb {Mean N}\nanswer=$5 or "
             "$6\nchoices={1, 2}|{upper + 1}\ncorrect=1",
             NULL);
  g_autoptr (HwWorkedStep) worked = hw_step_work (lesson->steps->pdata[0], NULL, NULL);

  g_assert_cmpstr (worked->question, ==, "a\tb 5.86");
  g_assert_cmpstrv (worked->choices, ((const char *[]){ "{1, 2}", "11", NULL }));
}

static void
test_variants (void)
{
  g_autoptr (HwLesson) lesson = parse (DRAWN, NULL);
  g_auto (GStrv) students = hw_roster_count (15);
  g_autoptr (GError) error = NULL;
  guint seen = 0;

  /* At λ = 2 two choices are alike. */
  g_assert_null (hw_homework_draw (lesson, (const char *const *) students, 1, NULL, &error));
  assert_contains (error->message, "only 14 different");

  g_autoptr (GPtrArray) variants =
      hw_homework_draw (lesson, (const char *const *) students + 1, 1, NULL, NULL);

  for (guint i = 0; i < variants->len; i++)
    {
      const HwVariant *variant = variants->pdata[i];
      const HwWorkedStep *first = variant->worked->pdata[0], *second = variant->worked->pdata[1];
      const double lambda = g_ascii_strtod (first->question + strlen ("At "), NULL);
      g_autoptr (GKeyFile) text =
          hw_lesson_text_for_student (variant->lesson, variant->worked, "Me");
      g_autofree char *contents = g_key_file_to_data (text, NULL, NULL);
      g_autoptr (HwLesson) copy = parse (contents, NULL);
      g_autoptr (HwWorkedStep) again = hw_step_work (copy->steps->pdata[1], NULL, NULL);

      assert_exact (first->right.value, 1 / (4 - lambda));
      assert_exact (g_ascii_strtod (second->choices[0], NULL), lambda / 4);
      g_assert_cmpstr (second->choices[2], ==, "{$\\rho$}");
      g_assert_cmpstrv (again->choices, second->choices);
      g_assert_true (hw_scenario_equal (again->after, second->after) && !again->is_marked);
      g_assert_false (g_regex_match_simple ("Secret|correct|expect|sojourn_mean", contents, 0, 0));
      seen |= 1U << (int) (4 * lambda);
    }
  g_assert_cmphex (seen, ==, 0xfefe);
}

static void
test_files (void)
{
  g_free (write_scratch ("d.lesson", DRAWN));
  g_free (write_scratch ("roster.csv", "Class of 27, spring\n\nNr;First name;Last "
                                       "name\n1;Zoë;O'Neil\n2;=1+1;\n3;../<b>&;x\n4;key;\n"));

  g_autofree char *listed =
      run_script ("highwater-cli homework d.lesson --roster roster.csv -o set && LC_ALL=C ls set | "
                  "grep pdf && cut -d, -f1 set/answers.csv && pdftotext set/key.pdf -",
                  0, NULL);
  g_autofree char *bank = run_script (
      "highwater-cli homework d.lesson --roster roster.csv --format moodle -o b.xml && cat b.xml",
      0, NULL);
  g_autoptr (GMarkupParseContext) reader =
      g_markup_parse_context_new (&(GMarkupParser){ NULL }, 0, NULL, NULL);
  g_auto (GStrv) numerical = g_strsplit (bank, "<question type=\"numerical\">", -1),
                 figures = g_strsplit (bank, "base64\">iVBOR", -1);

  assert_contains (listed, "Zoë O'Neil.pdf\n_.__b__ x.pdf\n_1_1.pdf\nkey (2).pdf\nkey.pdf\n");
  assert_contains (listed, "\n'=1+1\n");
  assert_contains (listed, "Name: ../<b>& x");
  assert_contains (listed, "M/M/1");
  g_assert_true (g_markup_parse_context_parse (reader, bank, -1, NULL)
                 && g_markup_parse_context_end_parse (reader, NULL));
  assert_contains (bank, "$course$/top/A//B &lt;&amp;&gt; $\\rho$/Step 2<");
  g_assert_cmpuint (g_strv_length (numerical), ==, 4 + 1);
  g_assert_cmpuint (g_strv_length (figures), ==, 8 + 1);

  /* The key's own answers earn full marks. */
  g_autofree char *scores = run_script ("cut -d, -f1-3 set/answers.csv | sed 1s/answer/response/ "
                                        ">r.csv && highwater-cli mark set/answers.csv r.csv",
                                        0, NULL);

  g_assert_cmpstr (scores, ==,
                   "student,score,out_of,step_1,step_2\nZoë O'Neil,2,2,1,1\n'=1+1,2,2,1,1\n../<b>& "
                   "x,2,2,1,1\nkey,2,2,1,1\n");
  assert_refuses ("highwater-cli homework 1 --students 2 -o x", "same for everyone");
  assert_refuses ("highwater-cli worksheet 'set/key (2).lesson' --key -o k.pdf", "no answers");
  assert_refuses (
      "printf 'Ann\\nann\\n' >two.csv; highwater-cli homework d.lesson --roster two.csv -o x",
      "two.csv:2");
  assert_refuses (
      "echo Ann >set/answers.csv; highwater-cli homework d.lesson --roster set/answers.csv -o set",
      "answers.csv");
}

static void
test_marking (void)
{
  g_autofree char *notes = NULL;

  g_free (write_scratch ("a.csv", "student,step,answer,tolerance\nJane Doe,1,2.5,0.05\nJane "
                                  "Doe,2,B,\n7,1,4,2%\n7,2,A,\nAway,1,1,0\n"));
  g_free (write_scratch ("w.csv", "\uFEFFTime;Name;Step 1;Q2\r\n9:00;DOË,  "
                                  "jane;2,52;c\r\n9:01;Student 07;four;a\r\n9:02;Nobody;1;a\r\n"));

  g_autofree char *scores = run_script ("highwater-cli mark a.csv w.csv", 0, &notes);

  g_assert_cmpstr (scores, ==,
                   "student,score,out_of,step_1,step_2\nJane Doe,1,2,1,0\n7,1,2,0,1\nAway,0,1,,\n");
  assert_contains (notes, "w.csv:3: “four” cannot be read");
  assert_contains (notes, "w.csv:4: “Nobody”");
  assert_contains (notes, "“Away” has given no");

  g_autofree char *doubt = NULL,
                  *details = run_script ("printf 'student,1,2\\nJane Doe,9,a\\n7,9,b\\n' >o.csv; "
                                         "highwater-cli mark a.csv o.csv --details",
                                         0, &doubt);

  assert_contains (details, "Jane Doe,2,a,B,0\n");
  assert_contains (doubt, "the same homework?");
  g_assert_null (strstr (notes, "the same homework?"));
  assert_refuses (
      "printf 'student,step,response\\n7,1,4,1\\n' >c.csv; highwater-cli mark a.csv c.csv",
      "line 2");
  assert_refuses ("highwater-cli mark w.csv a.csv", "not the answers");
}

static void
test_ready_sets (void)
{
  g_autoptr (GPtrArray) lessons = hw_lesson_list_built_in ();
  g_auto (GStrv) students = hw_roster_count (scaled_rounds (100));

  for (guint i = lessons->len - 3; i < lessons->len; i++)
    {
      g_autoptr (GPtrArray) variants =
          hw_homework_draw (lessons->pdata[i], (const char *const *) students, 1, NULL, NULL);
      g_autoptr (HwTable) answers = hw_homework_tabulate (variants);

      g_assert_cmpuint (hw_table_n_rows (answers), ==, 4 * g_strv_length (students));
      for (guint row = 0; row < hw_table_n_rows (answers); row++)
        g_assert_cmpfloat (hw_table_number (answers, row, 2), >, 1e-4);
    }
}

/* Each step of each lesson is the same when it stands by itself, in reverse order. */
static void
test_rewriting (void)
{
  g_autoptr (GPtrArray) lessons = hw_lesson_list_built_in ();

  for (guint i = 0; i < lessons->len; i++)
    {
      const HwLesson *lesson = lessons->pdata[i];
      const int last = (int) lesson->steps->len - 1;
      g_autoptr (GKeyFile) text = hw_lesson_text_of (lesson);

      for (int k = 0; k < last; k++)
        hw_lesson_text_move (text, last, k);

      g_autoptr (HwLesson) again = hw_lesson_text_parse (text, "f", NULL);

      g_assert_cmpint (again->n_draws, ==, lesson->n_draws);
      for (int k = 0; k <= last; k++)
        {
          const HwStep *a = lesson->steps->pdata[k], *b = again->steps->pdata[last - k];

          g_assert_true (hw_scenario_equal (a->before, b->before)
                         && hw_scenario_equal (a->after, b->after));
          g_assert_cmpstr (a->question, ==, b->question);
          g_assert_cmpstrv (a->reasons, b->reasons);
        }
    }
}

static void
test_views (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (4);
  g_autoptr (GKeyFile) text = hw_lesson_text_new ();

  for (int round = 0; round < scaled_rounds (24); round++)
    {
      g_autoptr (HwScenario) scenario = random_scenario (random, 4);

      scenario->plots[HW_SLOT_SECOND].log = round % 3 == 0;
      while (scenario->n_pins > 0)
        hw_scenario_remove_pin (scenario, 0);
      hw_lesson_text_set_view (text, 0, round % 2, scenario, "explore");

      g_autoptr (HwScenario) view = hw_lesson_text_get_view (text, 0, round % 2);

      g_assert_true (view != NULL && hw_scenario_equal (view, scenario));
    }
}

static void
test_free (void)
{
  static const char *const keys[] = { "lambda",       "service-cv",   "startup", "patience",
                                      "service-time", "cost-holding", "cooldown" };

  for (gsize i = 0; i < G_N_ELEMENTS (keys); i++)
    for (gsize k = 0; k < G_N_ELEMENTS (keys); k++)
      {
        g_autofree char *text =
            g_strdup_printf (HEAD "question=Q\nanswer=A\nservers-h=3\nmu=1\nfree=%s\nthen-%s=0.7\n",
                             keys[i], keys[k]);
        g_autoptr (HwLesson) lesson = parse (text, NULL);
        const HwStep *step = lesson->steps->pdata[0];

        g_assert_cmpint (hw_stage_allows (&step->stage, step->before, step->after), ==, i == k);
      }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/homework/responses", test_responses);
  g_test_add_func ("/homework/faults", test_faults);
  g_test_add_func ("/homework/older-choices", test_older_choices);
  g_test_add_func ("/homework/variants", test_variants);
  g_test_add_func ("/homework/files", test_files);
  g_test_add_func ("/homework/marking", test_marking);
  g_test_add_func ("/homework/ready-sets", test_ready_sets);
  g_test_add_func ("/homework/rewriting", test_rewriting);
  g_test_add_func ("/homework/views", test_views);
  g_test_add_func ("/homework/free", test_free);
  return g_test_run ();
}
