#include "base/hw-error.h"

GQuark
hw_error_quark (void)
{
  return g_quark_from_static_string ("hw-error-quark");
}

gboolean
hw_refuse (GError **error, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_propagate_error (error, g_error_new_valist (HW_ERROR, HW_ERROR_INVALID, format, arguments));
  va_end (arguments);
  return FALSE;
}

gboolean
hw_error_append (GError **error, const char *text)
{
  if (error != NULL)
    {
      g_autofree char *before = (*error)->message;

      (*error)->message = g_strconcat (before, text, NULL);
    }
  return FALSE;
}

gboolean
hw_give_up (GError **error, const char *message)
{
  g_set_error_literal (error, HW_ERROR, HW_ERROR_TOO_LARGE, message);
  return FALSE;
}

gboolean
hw_error_tolerate (GError **failure, GError **error)
{
  if (*failure == NULL || (*failure)->domain == HW_ERROR)
    return TRUE;
  g_propagate_error (error, g_steal_pointer (failure));
  return FALSE;
}

gboolean
hw_error_pass (GError **failure, GError **error)
{
  if (*failure == NULL)
    return TRUE;
  g_propagate_error (error, g_steal_pointer (failure));
  return FALSE;
}
