/* The window is split by concern: its layout, its actions, its file, its log, presenting, its
 * closing, and the recent files. */

#pragma once

#include "app/document/hw-draft.h"
#include "app/document/hw-saver.h"
#include "app/hw-window.h"
#include "app/pages/hw-page.h"
#include "app/sidebar/hw-lesson-panel.h"
#include "app/sidebar/hw-sidebar.h"
#include "app/widgets/hw-compat.h"
#include "app/widgets/hw-preferences.h"

typedef enum
{
  HW_CLOSING_NO,
  HW_CLOSING_CAREFULLY, /* once all writes have ended, and any changes are settled */
  HW_CLOSING_AT_ONCE,   /* once all writes have ended */
} HwClosing;

struct _HwWindow
{
  AdwApplicationWindow parent_instance;

  GtkWidget *header;
  GtkWidget *changed_banner;
  GtkMenuButton *page_button; /* stands in for the switcher in a narrow window */
  AdwFlap *flap;
  HwSidebar *sidebar;
  AdwViewStack *pages;
  HwPage *explore, *optimize, *over_time, *simulate, *paper, *plan, *replay;
  GtkWidget *planning, *view_switcher; /* the last two pages share that one */
  GtkStack *views;
  HwLessonPanel *lessons;
  GtkWidget *presentation_bar;
  GtkGrid *presentation_sliders;
  GtkLabel *model_name;
  HwStage bar_stage; /* whose sliders those are */
  int zoom;          /* of the type, while presenting */
  GMenu *recent_menu, *examples_menu;

  HwDocument *document;

  HwDraft *draft;
  HwSaver *saver;
  HwClosing closing;
  gboolean asking;       /* a question or the file chooser is up */
  gboolean draft_failed; /* the last time */
};

void hw_window_actions_init (HwWindow *self);
void hw_window_actions_dispose (HwWindow *self);
void hw_window_actions_update (HwWindow *self);

void hw_window_logs_init (HwWindow *self);

/* hw-window-manifests.c */
void hw_window_manifests_init (HwWindow *self);

void hw_window_files_init (HwWindow *self);
void hw_window_files_dispose (HwWindow *self);
void hw_window_choose_and_open (HwWindow *self, const char *suffix);
void hw_window_save (HwWindow *self, gboolean ask_for_name);

/* Shows an example or a figure of the paper. It takes the place of unnamed work, as a step that can
 * be undone. Beside a file it gets a window of its own, so that saving cannot overwrite the file.
 */
void hw_window_open_built_in (HwWindow *self, const HwScenario *scenario);

/* Starts to close, or gives that up. */
void hw_window_set_closing (HwWindow *self, HwClosing closing);

/* Goes on with closing, if it has begun. This may destroy the window. */
void hw_window_advance_closing (HwWindow *self);

/* hw_ask(), unless a question is up already. @answered must reset @asking. */
void hw_window_ask (HwWindow *self, const char *heading, const char *body,
                    const HwResponse *responses,
                    void (*answered) (HwWindow *self, const char *response));

void hw_window_show_recent (HwWindow *self);
void hw_window_add_recent (HwWindow *self, const char *path);

void hw_window_room_init (HwWindow *self);
void hw_window_set_presenting (HwWindow *self, gboolean presenting);

/* The one that is shown, and its name, which on Plan may be "replay". */
HwPage *hw_window_get_page (HwWindow *self);
const char *hw_window_get_page_name (HwWindow *self);
