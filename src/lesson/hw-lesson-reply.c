/* A student's reply to a step, in words. */

#include <glib/gi18n.h>

#include "base/hw-table.h"
#include "lesson/hw-lesson.h"

const char *
hw_step_reason (const HwWorkedStep *worked, int choice)
{
  return choice >= 0 && worked->reasons[0] != NULL && worked->reasons[choice][0] != '\0'
             ? worked->reasons[choice]
             : NULL;
}

char *
hw_step_name_choice (const HwWorkedStep *worked, int choice)
{
  return g_strdup_printf ("%c)\u00a0%s", 'A' + choice, worked->choices[choice]);
}

int
hw_reply_choice (const HwWorkedStep *worked, const char *reply)
{
  const int choice = g_ascii_digit_value (reply[0]) - 1;

  return choice >= 0 && choice < (int) g_strv_length (worked->choices) ? choice : -1;
}

/* NULL unless something was chosen or typed. */
static char *
name_response (const HwWorkedStep *worked, const char *reply, gboolean *is_right)
{
  const int choice = hw_reply_choice (worked, reply);
  const char *typed =
      g_str_has_prefix (reply, HW_REPLY_TYPED) ? reply + strlen (HW_REPLY_TYPED) : NULL;

  *is_right = worked->is_marked
              && (typed != NULL ? hw_response_judge (typed, &worked->right) == HW_RESPONSE_RIGHT
                                : choice >= 0 && choice == worked->right.choice);
  return choice >= 0 ? hw_step_name_choice (worked, choice) : g_strdup (typed);
}

char *
hw_reply_describe (const HwWorkedStep *worked, const char *reply)
{
  gboolean is_right;
  g_autofree char *response = name_response (worked, reply, &is_right);

  if (response != NULL)
    return g_strdup_printf (!worked->is_marked          ? _ ("Your answer: %s")
                            : is_right                  ? _ ("✓ Right: %s")
                            : worked->right.choice >= 0 ? _ ("✗ You chose: %s")
                                                        : _ ("✗ You gave: %s"),
                            response);
  if (g_str_has_prefix (reply, HW_REPLY_MET))
    return g_strdup_printf ("%s: %s", _ ("✓ Goal met"), reply + strlen (HW_REPLY_MET));
  return g_strdup (g_str_equal (reply, HW_REPLY_NONE) ? _ ("Not answered")
                                                      : _ ("Looked at the answer"));
}

char *
hw_reply_judge (const HwWorkedStep *worked, const char *reply)
{
  gboolean is_right;
  g_autofree char *response = name_response (worked, reply, &is_right),
                  *own = hw_reply_describe (worked, reply);

  if (!worked->is_marked)
    return response != NULL
               ? g_steal_pointer (&own)
               : g_strdup (g_str_has_prefix (reply, HW_REPLY_MET) ? _ ("✓ Goal met") : "");

  const int choice = worked->right.choice;
  g_autofree char *answer = choice >= 0 ? hw_step_name_choice (worked, choice)
                                        : hw_right_answer_describe (&worked->right),
                  *right = g_strdup_printf (_ ("The answer: %s"), answer);

  return response == NULL ? g_steal_pointer (&right)
                          : g_strjoin ("\n", own, is_right && choice >= 0 ? NULL : right, NULL);
}

char *
hw_replies_to_csv (const HwLesson *lesson, const char *const *replies)
{
  g_autoptr (HwTable) table = hw_table_new ("student", "step", "response", NULL);

  for (guint i = 0; i < lesson->steps->len; i++)
    {
      const int choice = g_ascii_digit_value (replies[i][0]) - 1;
      const char letter[] = { (char) (choice >= 0 ? 'A' + choice : '\0'), '\0' };

      if (!((const HwStep *) lesson->steps->pdata[i])->is_typed
          && ((const HwStep *) lesson->steps->pdata[i])->choices[0] == NULL)
        continue;
      hw_table_add_text (table, lesson->student);
      hw_table_add_number (table, i + 1);
      hw_table_add_text (table, g_str_has_prefix (replies[i], HW_REPLY_TYPED)
                                    ? replies[i] + strlen (HW_REPLY_TYPED)
                                    : letter);
    }
  return hw_table_to_csv (table, HW_CSV_MARKED);
}
