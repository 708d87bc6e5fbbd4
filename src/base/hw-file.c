#include "base/hw-file.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <stdio.h>

#include "base/hw-error.h"

static gboolean
fail (GError **error, HwError code, const char *what, const char *path, const char *why)
{
  g_autofree char *name = g_filename_display_name (path);

  g_set_error (error, HW_ERROR, (int) code, "%s “%s”: %s", what, name, why);
  return FALSE;
}

GBytes *
hw_file_read (const char *path, GError **error)
{
  FILE *stream = g_fopen (path, "rbe");

  if (stream == NULL)
    {
      fail (error, HW_ERROR_INVALID, _ ("Cannot read"), path, g_strerror (errno));
      return NULL;
    }

  g_autofree char *buffer = g_malloc (HW_MAX_FILE_SIZE + 1);
  const gsize size = fread (buffer, 1, HW_MAX_FILE_SIZE + 1, stream);
  const char *why = ferror (stream) ? g_strerror (errno) : NULL;

  (void) fclose (stream);
  if (size > HW_MAX_FILE_SIZE)
    why = _ ("it is larger than 1 MB");
  if (why == NULL)
    return g_bytes_new (buffer, size);

  fail (error, HW_ERROR_INVALID, _ ("Cannot read"), path, why);
  return NULL;
}

/* These files begin with an ASCII character, so UTF-16 shows even without its mark. */
static const char *
detect_encoding (const char *data, gsize size)
{
  if (size >= 4 && memcmp (data, "\xFF\xFE\0\0", 4) == 0)
    return "UTF-32LE";
  if (size >= 2 && (memcmp (data, "\xFF\xFE", 2) == 0 || (data[0] != 0 && data[1] == 0)))
    return "UTF-16LE";
  if (size >= 2 && (memcmp (data, "\xFE\xFF", 2) == 0 || (data[0] == 0 && data[1] != 0)))
    return "UTF-16BE";
  if ((size >= 3 && memcmp (data, "\xEF\xBB\xBF", 3) == 0)
      || g_utf8_validate_len (data, size, NULL))
    return "UTF-8";
  return "WINDOWS-1252";
}

char *
hw_file_decode (GBytes *bytes, GError **error)
{
  gsize size, length;
  const char *data = g_bytes_get_data (bytes, &size);

  if (size == 0)
    return g_strdup ("");

  g_autofree char *text =
      g_convert (data, (gssize) size, "UTF-8", detect_encoding (data, size), NULL, &length, NULL);

  if (text == NULL || !g_utf8_validate_len (text, length, NULL))
    {
      hw_refuse (error, _ ("this is not a text file in UTF-8, UTF-16 or Windows-1252"));
      return NULL;
    }
  return g_strdup (text + (g_str_has_prefix (text, "\xEF\xBB\xBF") ? 3 : 0));
}

/* A pipe or a device cannot be replaced. */
static gboolean
write_in_place (const char *path, gconstpointer data, gsize size)
{
  FILE *stream = g_fopen (path, "wbe");

  if (stream == NULL)
    return FALSE;

  const gboolean written = fwrite (data, 1, size, stream) == size;

  return fclose (stream) == 0 && written;
}

gboolean
hw_file_write (const char *path, GBytes *contents, GError **error)
{
  gsize size;
  const char *data = g_bytes_get_data (contents, &size);
  GStatBuf status;
  const gboolean exists = g_stat (path, &status) == 0;

  if (exists && !S_ISREG (status.st_mode))
    return write_in_place (path, data, size)
           || fail (error, HW_ERROR_FAILED, _ ("Cannot write"), path, g_strerror (errno));
  if (exists && g_access (path, W_OK) != 0)
    return fail (error, HW_ERROR_FAILED, _ ("Cannot write"), path, g_strerror (errno));

  /* Not g_file_replace(): in a read-only folder that overwrites the file in place. */
  g_autofree char *target = realpath (path, NULL);
  g_autoptr (GError) failure = NULL;

  if (g_file_set_contents_full (target != NULL ? target : path, data, (gssize) size,
                                G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_DURABLE,
                                exists ? (int) (status.st_mode & 0777) : 0666, &failure))
    return TRUE;

  /* GLib's message names its temporary file; the cause comes last. */
  const char *cause = g_strrstr (failure->message, ": ");

  return fail (error, HW_ERROR_FAILED, _ ("Cannot write"), path,
               cause != NULL ? cause + 2 : failure->message);
}

gboolean
hw_file_write_text (const char *path, const char *text, GError **error)
{
  g_autoptr (GBytes) bytes = g_bytes_new_static (text, strlen (text));

  return hw_file_write (path, bytes, error);
}
