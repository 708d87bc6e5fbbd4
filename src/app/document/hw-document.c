#include "app/document/hw-document.h"

#include "model/hw-model-edit.h"
#include "model/hw-traffic-edit.h"
#include "scenario/hw-scenario-file.h"
#include "study/hw-paper.h"

#define MAX_HISTORY 500

typedef struct
{
  GPtrArray *history; /* of HwScenario; never empty */
  guint position;
  HwScenario *saved; /* nullable */
  char *path, *stamp;
} State;

struct _HwDocument
{
  GObject parent_instance;

  State *state;
  State *aside;
  HwStage stage;

  /* What is shown in place of a scenario with steady traffic; or NULL. */
  gboolean offers_surge, is_surge_declined;
  HwScenario *surging;

  gboolean pressed;
  gconstpointer source;  /* of the step that is still open */
  gconstpointer amender; /* of the last step, if that was an amendment */
};

G_DEFINE_FINAL_TYPE (HwDocument, hw_document, G_TYPE_OBJECT)

static guint changed_signal, replaced_signal;

static State *
state_new (HwScenario *scenario)
{
  State *state = g_new (State, 1);

  *state = (State){ g_ptr_array_new_with_free_func ((GDestroyNotify) hw_scenario_free), 0,
                    hw_scenario_copy (scenario) };
  g_ptr_array_add (state->history, scenario);
  return state;
}

static void
state_free (State *state)
{
  g_ptr_array_unref (state->history);
  g_clear_pointer (&state->saved, hw_scenario_free);
  g_free (state->path);
  g_free (state->stamp);
  g_free (state);
}

static void
hw_document_finalize (GObject *object)
{
  HwDocument *self = HW_DOCUMENT (object);

  state_free (self->state);
  g_clear_pointer (&self->aside, state_free);
  g_clear_pointer (&self->surging, hw_scenario_free);
  G_OBJECT_CLASS (hw_document_parent_class)->finalize (object);
}

static void
hw_document_class_init (HwDocumentClass *class)
{
  G_OBJECT_CLASS (class)->finalize = hw_document_finalize;
  changed_signal = g_signal_new ("changed", HW_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
  replaced_signal = g_signal_new ("replaced", HW_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);
}

static void
hw_document_init (HwDocument *self)
{
  self->state = state_new (hw_scenario_new ());
}

HwDocument *
hw_document_new (void)
{
  return g_object_new (HW_TYPE_DOCUMENT, NULL);
}

static HwScenario *
current (HwDocument *self)
{
  return self->state->history->pdata[self->state->position];
}

/* The surge and its cursor stay as they were in @before, which is nullable, while the sliders move.
 */
static void
emit_changed (HwDocument *self, const HwScenario *before)
{
  HwScenario *old = g_steal_pointer (&self->surging);
  const HwScenario *own = current (self);

  if (self->offers_surge && !self->is_surge_declined && !self->stage.is_set && self->aside == NULL
      && !hw_traffic_disturbs (&own->traffic) && hw_model_has_arrivals (&own->model)
      && !hw_model_has_shifts (&own->model))
    {
      self->surging = hw_scenario_copy (own);
      hw_scenario_set_pattern (self->surging, HW_PATTERN_SURGE);
      self->surging->until = own->until;
      if (before != NULL)
        {
          self->surging->traffic = before->traffic;
          self->surging->moment = before->moment;
        }
    }
  g_clear_pointer (&old, hw_scenario_free);
  g_signal_emit (self, changed_signal, 0);
}

static void
announce (HwDocument *self, gconstpointer source, const HwScenario *surging)
{
  self->source = self->pressed ? source : NULL;
  self->amender = NULL;
  emit_changed (self, surging);
}

const HwScenario *
hw_document_get (HwDocument *self)
{
  return self->surging != NULL ? self->surging : current (self);
}

void
hw_document_offer_surge (HwDocument *self, gboolean offers)
{
  const gboolean had_one = self->surging != NULL;

  if (offers == self->offers_surge)
    return;
  self->offers_surge = offers;
  self->is_surge_declined = FALSE;
  if (offers || had_one)
    emit_changed (self, NULL);
}

gboolean
hw_document_shows_surge (HwDocument *self)
{
  return self->surging != NULL;
}

void
hw_document_watch (HwDocument *self, GCallback refresh, gpointer object)
{
  g_signal_connect_object (self, "changed", refresh, object, G_CONNECT_SWAPPED);
  ((void (*) (gpointer)) refresh) (object);
}

HwScenario *
hw_document_dup_scenario (HwDocument *self)
{
  return hw_scenario_copy (hw_document_get (self));
}

/* Unless the user has changed the surge that is offered, or made shifts for it, it is taken out of
 * @scenario again. Returns it as it was before that, or NULL. */
static HwScenario *
withdraw_surge (HwDocument *self, HwScenario *scenario)
{
  const HwTraffic *own = &scenario->traffic;

  if (self->surging == NULL)
    return NULL;

  const HwTraffic *offered = &self->surging->traffic;
  gboolean is_same = own->n_steps == offered->n_steps && own->period == offered->period;

  for (int i = 0; is_same && i < own->n_steps; i++)
    is_same = own->steps[i].time == offered->steps[i].time
              && own->steps[i].factor == offered->steps[i].factor;
  self->is_surge_declined = !hw_traffic_disturbs (own);
  if (!is_same || hw_model_has_shifts (&scenario->model))
    return NULL;

  HwScenario *surging = hw_scenario_copy (scenario);

  scenario->traffic.n_steps = 0;
  scenario->moment = current (self)->moment;
  return surging;
}

void
hw_document_commit (HwDocument *self, HwScenario *scenario, gconstpointer source)
{
  hw_scenario_settle (scenario);
  g_return_if_fail (hw_model_validate (&scenario->model, NULL, NULL));

  State *state = self->state;
  const gboolean merges = source != NULL && source == self->source;

  if (hw_scenario_equal (scenario, hw_document_get (self)))
    {
      hw_scenario_free (scenario);
      return;
    }

  g_autoptr (HwScenario) surging = withdraw_surge (self, scenario);

  /* Only the surge has changed; or the controls go back. */
  if (hw_scenario_equal (scenario, current (self))
      || !hw_stage_allows (&self->stage, current (self), scenario))
    {
      hw_scenario_free (scenario);
      emit_changed (self, surging);
      return;
    }

  g_ptr_array_set_size (state->history, (int) state->position + (merges ? 0 : 1));
  if (state->history->len == MAX_HISTORY)
    g_ptr_array_remove_index (state->history, 0);
  state->position = state->history->len;
  g_ptr_array_add (state->history, scenario);
  announce (self, source, surging);
}

void
hw_document_amend (HwDocument *self, HwScenario *scenario, gconstpointer source)
{
  const gboolean changes = !hw_scenario_equal (scenario, hw_document_get (self));

  if (self->amender == source)
    self->source = source;
  hw_document_commit (self, scenario, source);
  if (changes)
    self->amender = source;
}

void
hw_document_replace (HwDocument *self, HwScenario *scenario)
{
  g_clear_pointer (&self->surging, hw_scenario_free);
  self->is_surge_declined = FALSE;
  hw_document_commit (self, scenario, NULL);
  if (self->offers_surge && self->surging == NULL)
    emit_changed (self, NULL);
  g_signal_emit (self, replaced_signal, 0);
}

const HwStage *
hw_document_get_stage (HwDocument *self)
{
  return &self->stage;
}

void
hw_document_set_stage (HwDocument *self, const HwStage *stage)
{
  self->stage = *stage;
  emit_changed (self, self->surging);
}

void
hw_document_begin_step (HwDocument *self, HwScenario *scenario, const HwStage *stage)
{
  g_return_if_fail (hw_document_is_aside (self));

  state_free (self->state);
  self->state = state_new (scenario);
  self->stage = *stage;
  announce (self, NULL, NULL);
  g_signal_emit (self, replaced_signal, 0);
}

void
hw_document_move (HwDocument *self, HwParameter parameter, int index, double value,
                  gconstpointer source)
{
  HwModel model = hw_document_get (self)->model;

  hw_model_move (&model, parameter, index, value);
  hw_document_set_model (self, &model, source);
}

void
hw_document_set_model (HwDocument *self, const HwModel *model, gconstpointer source)
{
  HwScenario *scenario = hw_document_dup_scenario (self);

  hw_scenario_set_model (scenario, model);
  hw_paper_drop_false_title (scenario);
  hw_document_commit (self, scenario, source);
}

void
hw_document_set_mark (HwDocument *self, HwMark mark, gconstpointer source)
{
  HwScenario *scenario = hw_document_dup_scenario (self);

  scenario->mark = mark;
  hw_document_commit (self, scenario, source);
}

void
hw_document_set_pressed (HwDocument *self, gboolean pressed)
{
  self->pressed = pressed;
  self->source = NULL;
}

gboolean
hw_document_is_pressed (HwDocument *self)
{
  return self->pressed;
}

gboolean
hw_document_can_undo (HwDocument *self)
{
  return self->state->position > 0;
}

gboolean
hw_document_can_redo (HwDocument *self)
{
  return self->state->position + 1 < self->state->history->len;
}

void
hw_document_undo (HwDocument *self)
{
  g_return_if_fail (hw_document_can_undo (self));

  self->state->position--;
  announce (self, NULL, self->surging);
}

void
hw_document_redo (HwDocument *self)
{
  g_return_if_fail (hw_document_can_redo (self));

  self->state->position++;
  announce (self, NULL, self->surging);
}

/* The user's own work, even while a lesson has set it aside. */
static State *
own_state (HwDocument *self)
{
  return self->aside != NULL ? self->aside : self->state;
}

static void
set_file (State *state, const HwScenario *saved, const char *path, const char *stamp)
{
  const State before = *state;

  state->saved = saved != NULL ? hw_scenario_copy (saved) : NULL;
  state->path = g_strdup (path);
  state->stamp = g_strdup (stamp);
  if (before.saved != NULL)
    hw_scenario_free (before.saved);
  g_free (before.path);
  g_free (before.stamp);
}

void
hw_document_load (HwDocument *self, const HwContents *contents)
{
  g_return_if_fail (self->aside == NULL);

  state_free (self->state);
  self->state = state_new (hw_scenario_copy (contents->scenario));
  set_file (self->state, contents->unsaved ? NULL : contents->scenario, contents->path,
            contents->stamp);
  announce (self, NULL, NULL);
  g_signal_emit (self, replaced_signal, 0);
}

void
hw_document_mark_saved (HwDocument *self, const HwScenario *saved, const char *path,
                        const char *stamp)
{
  set_file (own_state (self), saved, path, stamp);
  announce (self, self->source, self->surging);
}

HwContents *
hw_document_dup_contents (HwDocument *self)
{
  const State *state = own_state (self);
  HwContents *contents = hw_contents_new (hw_scenario_copy (state->history->pdata[state->position]),
                                          state->path, state->stamp);

  contents->unsaved = hw_document_is_modified (self);
  return contents;
}

const char *
hw_document_get_stamp (HwDocument *self)
{
  return own_state (self)->stamp;
}

const char *
hw_document_get_path (HwDocument *self)
{
  return own_state (self)->path;
}

gboolean
hw_document_is_modified (HwDocument *self)
{
  const State *state = own_state (self);

  return state->saved == NULL
         || !hw_scenario_equal (state->saved, state->history->pdata[state->position]);
}

void
hw_document_set_aside (HwDocument *self)
{
  if (self->aside != NULL)
    return;

  HwScenario *copy = hw_document_dup_scenario (self);

  self->aside = self->state;
  self->state = state_new (copy);
  announce (self, NULL, NULL);
}

void
hw_document_bring_back (HwDocument *self)
{
  if (self->aside == NULL)
    return;

  state_free (self->state);
  self->state = g_steal_pointer (&self->aside);
  announce (self, NULL, NULL);
  g_signal_emit (self, replaced_signal, 0);
}

gboolean
hw_document_is_aside (HwDocument *self)
{
  return self->aside != NULL;
}
