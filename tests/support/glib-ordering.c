/* GLib's locks are made of futexes, which ThreadSanitizer cannot see. These wrappers tell it the
 * ordering that GLib guarantees, so that what it still reports is a real race. */
#define _GNU_SOURCE /* for RTLD_NEXT */

#include <dlfcn.h>
#include <gio/gio.h>

#define REAL(function) (G_GNUC_EXTENSION (__typeof__ (&(function))) dlsym (RTLD_NEXT, #function))

void __tsan_acquire (void *address);
void __tsan_release (void *address);
const char *__tsan_default_options (void);

/* GLib's calls to its own locks cannot be wrapped, so its malloc() and free() would seem to race.
 * Every load and store in Highwater's code is still checked. */
const char *
__tsan_default_options (void)
{
  return "ignore_interceptors_accesses=1";
}

void
g_mutex_lock (GMutex *mutex)
{
  REAL (g_mutex_lock) (mutex);
  __tsan_acquire (mutex);
}

void
g_mutex_unlock (GMutex *mutex)
{
  __tsan_release (mutex);
  REAL (g_mutex_unlock) (mutex);
}

void
g_cond_wait (GCond *cond, GMutex *mutex)
{
  __tsan_release (mutex);
  REAL (g_cond_wait) (cond, mutex);
  __tsan_acquire (mutex);
}

/* The macro of that name first reads the location itself, which is seen. */
gboolean (g_once_init_enter) (volatile void *location)
{
  const gboolean is_first = REAL (g_once_init_enter) (location);

  __tsan_acquire ((void *) location);
  return is_first;
}

void (g_once_init_leave) (volatile void *location, gsize result)
{
  __tsan_release ((void *) location);
  REAL (g_once_init_leave) (location, result);
}

static void
begin_in_pool (gpointer data, gpointer func)
{
  __tsan_acquire (data);
  (G_GNUC_EXTENSION (GFunc) func) (data, NULL);
}

/* Highwater's pool has no user data, so that place can carry the function. */
GThreadPool *
g_thread_pool_new (GFunc func, gpointer user_data, int max_threads, gboolean exclusive,
                   GError **error)
{
  if (user_data != NULL)
    return REAL (g_thread_pool_new) (func, user_data, max_threads, exclusive, error);
  return REAL (g_thread_pool_new) (begin_in_pool, G_GNUC_EXTENSION (gpointer) func, max_threads,
                                   exclusive, error);
}

gboolean
g_thread_pool_push (GThreadPool *pool, gpointer data, GError **error)
{
  __tsan_release (data);
  return REAL (g_thread_pool_push) (pool, data, error);
}

static void
begin_task (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  __tsan_acquire (task);
  (G_GNUC_EXTENSION (GTaskThreadFunc) g_task_get_source_tag (task)) (task, source, data,
                                                                     cancellable);
}

void
g_task_run_in_thread (GTask *task, GTaskThreadFunc task_func)
{
  (g_task_set_source_tag) (task, G_GNUC_EXTENSION (gpointer) task_func);
  __tsan_release (task);
  REAL (g_task_run_in_thread) (task, begin_task);
}

void
g_task_return_pointer (GTask *task, gpointer result, GDestroyNotify result_destroy)
{
  __tsan_release (task);
  REAL (g_task_return_pointer) (task, result, result_destroy);
}

void
g_task_return_error (GTask *task, GError *error)
{
  __tsan_release (task);
  REAL (g_task_return_error) (task, error);
}

gpointer
g_task_propagate_pointer (GTask *task, GError **error)
{
  __tsan_acquire (task);
  return REAL (g_task_propagate_pointer) (task, error);
}
