#include "app/document/hw-runner.h"

#include "base/hw-number.h"

#define POLL_MS 60
#define SLOW (200 * G_TIME_SPAN_MILLISECOND)
#define PATIENCE (700 * G_TIME_SPAN_MILLISECOND)

struct _HwRunner
{
  GObject parent_instance;

  const HwWork *work;
  gpointer owner;
  GQueue waiting;

  /* The worker has these to itself while the job has a cancellable. */
  gpointer running;
  gpointer workspace; /* nullable */
  HwJob job;

  gint64 started;
  gboolean slow, refining;
  guint poll;

  /* See hw_runner_hold_after(). */
  gboolean ignores_clock;
  int n_quick; /* jobs that may still run */
  GTask *held; /* not yet given to a thread; nullable */
};

G_DEFINE_FINAL_TYPE (HwRunner, hw_runner, G_TYPE_OBJECT)

static guint status_signal;
static guint n_busy;

static void start_next (HwRunner *self);

static void
hw_runner_finalize (GObject *object)
{
  hw_runner_forget (HW_RUNNER (object));
  G_OBJECT_CLASS (hw_runner_parent_class)->finalize (object);
}

static void
hw_runner_class_init (HwRunnerClass *class)
{
  G_OBJECT_CLASS (class)->finalize = hw_runner_finalize;
  status_signal = g_signal_new ("status", HW_TYPE_RUNNER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                G_TYPE_NONE, 0);
}

static void
hw_runner_init (HwRunner *self)
{
}

HwRunner *
hw_runner_new (const HwWork *work, gpointer owner)
{
  HwRunner *self = g_object_new (HW_TYPE_RUNNER, NULL);

  self->work = work;
  self->owner = owner;
  return self;
}

static void
set_slow (HwRunner *self, gboolean slow)
{
  const gboolean news = slow || self->slow;

  self->slow = slow;
  if (news && self->owner != NULL)
    g_signal_emit (self, status_signal, 0);
}

static gint64
age_of_job (const HwRunner *self)
{
  if (self->ignores_clock)
    return self->held != NULL ? G_MAXINT64 : 0;
  return g_get_monotonic_time () - self->started;
}

static void cancel_job (HwRunner *self);

static gboolean
poll_job (gpointer data)
{
  HwRunner *self = data;
  const gint64 age = age_of_job (self);

  if (age > PATIENCE && self->waiting.length > 0 && !self->work->in_order)
    cancel_job (self);
  set_slow (self, self->slow || (age > SLOW && !self->refining));
  return G_SOURCE_CONTINUE;
}

static void
run_in_thread (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  HwRunner *self = source;
  GError *error = NULL;
  gpointer result = self->work->work (self->running, self->workspace, &self->job, &error);

  if (self->workspace != NULL)
    self->work->workspace->end_job (self->workspace, error != NULL);
  if (error != NULL)
    g_task_return_error (task, error);
  else
    g_task_return_pointer (task, result, NULL);
}

/* Gives the job to a thread, unless it is to be held. */
static void
launch (HwRunner *self)
{
  if (self->held == NULL
      || (self->ignores_clock && self->n_quick == 0
          && !g_cancellable_is_cancelled (self->job.cancellable)))
    return;

  g_autoptr (GTask) task = g_steal_pointer (&self->held);

  self->n_quick = MAX (0, self->n_quick - 1);
  self->started = g_get_monotonic_time ();
  if (self->workspace != NULL)
    self->work->workspace->begin_job (self->workspace, self->ignores_clock);
  g_task_run_in_thread (task, run_in_thread);
}

static void
cancel_job (HwRunner *self)
{
  g_cancellable_cancel (self->job.cancellable);
  launch (self);
}

/* The owner may have gone, or have asked for something else, while @result was delivered. */
static void
refine (HwRunner *self, gconstpointer result)
{
  if (self->work->next_request == NULL || self->owner == NULL || hw_runner_is_busy (self))
    return;

  gpointer request = self->work->next_request (self->owner, result);

  if (request == NULL)
    return;
  hw_runner_submit (self, request);
  self->refining = TRUE;
}

static void
on_finished (GObject *source, GAsyncResult *task, gpointer application)
{
  HwRunner *self = HW_RUNNER (source);
  g_autoptr (GError) error = NULL;
  gpointer result = g_task_propagate_pointer (G_TASK (task), &error);
  const gboolean cancelled = g_cancellable_is_cancelled (self->job.cancellable);

  g_clear_pointer (&self->running, self->work->free_request);
  g_clear_object (&self->job.cancellable);
  g_clear_handle_id (&self->poll, g_source_remove);
  n_busy--;

  set_slow (self, cancelled && self->waiting.length > 0 && !self->refining);
  self->refining = FALSE;
  if (!self->work->in_order)
    start_next (self);
  if (!cancelled)
    self->work->deliver (self->owner, result, error);
  if (!cancelled && error == NULL)
    refine (self, result);
  start_next (self);
  g_clear_pointer (&result, self->work->free_result);
  if (application != NULL)
    g_application_release (application);
}

static void
start_next (HwRunner *self)
{
  if (self->waiting.length == 0 || self->job.cancellable != NULL)
    return;

  /* The process outlives its last window until the worker has let go. */
  GApplication *application = g_application_get_default ();

  if (application != NULL)
    g_application_hold (application);
  n_busy++;
  self->running = g_queue_pop_head (&self->waiting);
  if (self->work->prepare != NULL)
    self->work->prepare (self->owner, self->running);
  if (self->work->workspace != NULL && self->workspace == NULL)
    self->workspace = self->work->workspace->create ();
  self->job = (HwJob){ .cancellable = g_cancellable_new () };
  self->poll = g_timeout_add (POLL_MS, poll_job, self);
  self->held = g_task_new (self, NULL, on_finished, application);
  launch (self);
}

void
hw_runner_submit (HwRunner *self, gpointer request)
{
  if (!self->work->in_order)
    g_queue_clear_full (&self->waiting, self->work->free_request);
  if (self->refining)
    cancel_job (self);
  g_queue_push_tail (&self->waiting, request);
  start_next (self);
}

void
hw_runner_cancel (HwRunner *self)
{
  g_queue_clear_full (&self->waiting, self->work->free_request);
  cancel_job (self);
}

void
hw_runner_forget (HwRunner *self)
{
  if (self->workspace != NULL && !hw_runner_is_busy (self))
    g_clear_pointer (&self->workspace, self->work->workspace->destroy);
}

void
hw_runner_dismiss (HwRunner **runner)
{
  if (*runner == NULL)
    return;

  hw_runner_cancel (*runner);
  (*runner)->owner = NULL;
  g_clear_object (runner);
}

gboolean
hw_runner_is_busy (HwRunner *self)
{
  return self->job.cancellable != NULL || self->waiting.length > 0;
}

gboolean
hw_runner_is_slow (HwRunner *self)
{
  return self->slow;
}

double
hw_runner_get_progress (HwRunner *self)
{
  return hw_job_progress (&self->job);
}

char *
hw_runner_describe_wait (HwRunner *self)
{
  return hw_runner_is_slow (self) ? hw_describe_wait (hw_job_seconds_left (&self->job)) : NULL;
}

gboolean
hw_runner_any_busy (void)
{
  return n_busy > 0;
}

void
hw_runner_hold_after (HwRunner *self, int n_jobs)
{
  self->ignores_clock = TRUE;
  self->n_quick = n_jobs;
  launch (self);
}

gboolean
hw_runner_is_holding (HwRunner *self)
{
  return self->held != NULL;
}

void
hw_runner_release (HwRunner *self)
{
  self->ignores_clock = FALSE;
  launch (self);
}

gpointer
hw_runner_peek_workspace (HwRunner *self)
{
  g_return_val_if_fail (!hw_runner_is_busy (self) || hw_runner_is_holding (self), NULL);

  return self->workspace;
}
