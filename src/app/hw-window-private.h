/* The window is split by concern: its layout, its actions, its files, and the recent ones. */

#pragma once

#include "app/document/hw-draft.h"
#include "app/hw-window.h"
#include "app/pages/hw-page.h"
#include "app/sidebar/hw-lesson-panel.h"
#include "app/sidebar/hw-sidebar.h"

/* What waits for unsaved changes to be settled. */
typedef enum
{
  HW_INTENT_NONE,
  HW_INTENT_OPEN,
  HW_INTENT_CLOSE,
  HW_INTENT_CLOSE_WHEN_WRITTEN,
} HwIntent;

struct _HwWindow
{
  AdwApplicationWindow parent_instance;

  GtkWidget *header;
  GtkMenuButton *page_button; /* stands in for the switcher in a narrow window */
  AdwFlap *flap;
  HwSidebar *sidebar;
  AdwViewStack *pages;
  HwPage *explore, *optimize, *simulate, *paper;
  HwLessonPanel *lessons;
  GtkWidget *presentation_bar;
  GtkGrid *presentation_sliders;
  GMenu *recent_menu, *examples_menu;

  GSettings *settings;
  HwDocument *document;

  HwDraft *draft;
  HwRunner *reader, *writer;
  HwIntent intent;
  HwScenario *opened; /* with any path, for HW_INTENT_OPEN */
  char *opened_path;
};

void hw_window_actions_init (HwWindow *self);
void hw_window_actions_update (HwWindow *self);

void hw_window_files_init (HwWindow *self);
void hw_window_files_dispose (HwWindow *self);
void hw_window_choose_and_open (HwWindow *self, const char *suffix);
void hw_window_save (HwWindow *self, gboolean ask_for_name);

/* Shows an example or a figure of the paper. It takes the place of unnamed work, as a step that can
 * be undone. A file is closed first, so that saving cannot overwrite it. */
void hw_window_open_built_in (HwWindow *self, const HwScenario *scenario);

/* Asks about unsaved changes, and then destroys the window. */
void hw_window_close_safely (HwWindow *self);

void hw_window_show_recent (HwWindow *self);
void hw_window_add_recent (HwWindow *self, const char *path);

void hw_window_set_presenting (HwWindow *self, gboolean presenting);
