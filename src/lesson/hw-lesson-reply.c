/* A student's reply to a step, in words. */

#include <glib/gi18n.h>

#include "lesson/hw-lesson.h"

const char *
hw_step_reason (const HwStep *step, int choice)
{
  return choice >= 0 && step->reasons[0] != NULL && step->reasons[choice][0] != '\0'
             ? step->reasons[choice]
             : NULL;
}

int
hw_reply_choice (const HwStep *step, const char *reply)
{
  const int choice = g_ascii_digit_value (reply[0]) - 1;

  return choice >= 0 && choice < (int) g_strv_length (step->choices) ? choice : -1;
}

char *
hw_reply_describe (const HwStep *step, const char *reply)
{
  const int choice = hw_reply_choice (step, reply);

  if (choice >= 0)
    return g_strdup_printf (choice == step->correct ? _ ("✓ Right: %s") : _ ("✗ You chose: %s"),
                            step->choices[choice]);
  if (g_str_has_prefix (reply, HW_REPLY_MET))
    return g_strdup_printf ("%s: %s", _ ("✓ Goal met"), reply + strlen (HW_REPLY_MET));
  return g_strdup (g_str_equal (reply, HW_REPLY_NONE) ? _ ("Not answered")
                                                      : _ ("Looked at the answer"));
}

char *
hw_reply_judge (const HwStep *step, const char *reply)
{
  const int choice = hw_reply_choice (step, reply);

  if (step->choices[0] == NULL)
    return g_strdup (g_str_has_prefix (reply, HW_REPLY_MET) ? _ ("✓ Goal met") : "");

  g_autofree char *own = hw_reply_describe (step, reply),
                  *right = g_strdup_printf (_ ("The answer: %s"), step->choices[step->correct]);

  return choice < 0 ? g_steal_pointer (&right)
                    : g_strjoin ("\n", own, choice != step->correct ? right : NULL, NULL);
}
