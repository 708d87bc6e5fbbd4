/* Drives the real window from the same process, with real pointer and key events from xdotool. */

#pragma once

#include "app/hw-window-private.h"
#include "app/plots/hw-plot-view.h"

/* Runs the main loop until @condition holds. The deadline only turns a hang into a failure. */
#define await(condition)                                                                           \
  for (const gint64 await_end = driver_deadline (); !driver_holds (condition);)                    \
  driver_turn (await_end, #condition)

/* Hides from the compiler that the loop's own body does not change the condition. */
static inline gboolean
driver_holds (gboolean condition)
{
  return condition;
}

static inline gint64
driver_deadline (void)
{
  return g_get_monotonic_time () + 120 * G_TIME_SPAN_SECOND;
}

void driver_turn (gint64 deadline, const char *condition);

/* Adds a test that runs in a process of its own, with no drafts yet. In GTK's icon cache, threads
 * that evict the icons of a closed window race with the lookups of the next one. */
void driver_add_test (const char *path, GTestFunc func);

/* Starts it, the first time. Any warning is fatal from then on. */
GtkApplication *driver_application (void);

/* The one window that there is at the start of the program. */
HwWindow *driver_open (void);

guint driver_count_windows (void);

/* Waits until there are @count windows, and returns the newest. */
HwWindow *driver_await_window (guint count);

/* Closes it as a user would, and checks that it, its document and its flap are finalised. */
void driver_close (HwWindow *window);
void driver_close_by (HwWindow *window, void (*close) (HwWindow *window));

const HwScenario *driver_scenario (HwWindow *window);

/* Waits for every worker, and for the frame that shows the results. */
void driver_settle (HwWindow *window);
void driver_await_frame (gpointer widget);

/* The @index-th mapped descendant of that type, or NULL. */
gpointer driver_find (gpointer root, GType type, int index);

/* A mapped label whose text contains @text, or NULL. */
GtkWidget *driver_label (gpointer root, const char *text);

/* A widget of a template, by its id. */
gpointer driver_child (gpointer owner, const char *id);

/* The active window, if it is not a main one. */
gpointer driver_dialog (void);

void driver_xdotool (const char *format, ...) G_GNUC_PRINTF (1, 2);
void driver_point (gpointer widget, double x, double y);
void driver_point_at_value (HwPlotView *view, double x, double y);
void driver_click (gpointer widget);

/* Clicks the button that holds a label with @text. */
void driver_press (gpointer root, const char *text);

/* Types into a field and presses Enter. */
void driver_type (gpointer entry, const char *text);

void driver_drop (HwWindow *window, const char *path);
void driver_act (gpointer widget, const char *action, const char *target);

/* Also one of the views "plan" and "replay". */
void driver_show_page (HwWindow *window, const char *name);

/* The label with @text in a question to the user, or NULL. */
GtkWidget *driver_question (HwWindow *window, const char *text);

/* Waits for that question, presses @key, and waits until it or the window has gone. */
void driver_answer (HwWindow *window, const char *text, const char *key);
