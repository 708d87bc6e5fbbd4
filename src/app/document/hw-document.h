/* The scenario that a window shows, with its history and its file. Controls change it, and
 * everything follows its "changed" signal. The window owns it, and outlives the widgets that are
 * attached to it. */

#pragma once

#include <glib-object.h>

#include "app/document/hw-contents.h"
#include "lesson/hw-stage.h"

#define HW_TYPE_DOCUMENT (hw_document_get_type ())
G_DECLARE_FINAL_TYPE (HwDocument, hw_document, HW, DOCUMENT, GObject)

HwDocument *hw_document_new (void);

/* Valid until the next change. */
const HwScenario *hw_document_get (HwDocument *self);

/* Calls @refresh (@object) now and after every change, for as long as @object lives. */
void hw_document_watch (HwDocument *self, GCallback refresh, gpointer object);

/* A copy, to change and pass to hw_document_commit(), or else to free. */
HwScenario *hw_document_dup_scenario (HwDocument *self);

/* Takes @scenario, as one step of the history. Changes from the same @source during one press of
 * the pointer are one step together; a NULL @source never merges. */
void hw_document_commit (HwDocument *self, HwScenario *scenario, gconstpointer source);

/* The same, but changes from one @source are one step for as long as no other comes between. */
void hw_document_amend (HwDocument *self, HwScenario *scenario, gconstpointer source);

/* Commits a scenario that is not a variation of the present one, such as an example. Like
 * hw_document_load(), it then emits "replaced". */
void hw_document_replace (HwDocument *self, HwScenario *scenario);

/* While it is on offer, steady traffic is shown with a surge. That is not part of the history or
 * the file until the user changes it. */
void hw_document_offer_surge (HwDocument *self, gboolean offers);
gboolean hw_document_shows_surge (HwDocument *self);

/* How a lesson has set up the window. While it frees only some sliders, other changes to the model
 * and the costs are turned down. */
const HwStage *hw_document_get_stage (HwDocument *self);
void hw_document_set_stage (HwDocument *self, const HwStage *stage);

/* Takes @scenario, as the start of a history of its own. Emits "replaced". */
void hw_document_begin_step (HwDocument *self, HwScenario *scenario, const HwStage *stage);

/* Shorthands for edit and commit; see hw_model_move() and hw_scenario_set_model(). */
void hw_document_move (HwDocument *self, HwParameter parameter, int index, double value,
                       gconstpointer source);
void hw_document_set_model (HwDocument *self, const HwModel *model, gconstpointer source);
void hw_document_set_mark (HwDocument *self, HwMark mark, gconstpointer source);

void hw_document_set_pressed (HwDocument *self, gboolean pressed);
gboolean hw_document_is_pressed (HwDocument *self);

gboolean hw_document_can_undo (HwDocument *self);
gboolean hw_document_can_redo (HwDocument *self);
void hw_document_undo (HwDocument *self);
void hw_document_redo (HwDocument *self);

/* Copies @contents, and starts a new history. */
void hw_document_load (HwDocument *self, const HwContents *contents);

/* The next five are about the user's own work, even while that is set aside. */

/* Records that @path now holds @saved; or, if that is NULL, something other than the scenario. */
void hw_document_mark_saved (HwDocument *self, const HwScenario *saved, const char *path,
                             const char *stamp);

HwContents *hw_document_dup_contents (HwDocument *self);
const char *hw_document_get_path (HwDocument *self);  /* nullable */
const char *hw_document_get_stamp (HwDocument *self); /* nullable */
gboolean hw_document_is_modified (HwDocument *self);

/* Puts the scenario, its history and its file aside, as a lesson does, and brings them back. */
void hw_document_set_aside (HwDocument *self);
void hw_document_bring_back (HwDocument *self);
gboolean hw_document_is_aside (HwDocument *self);
