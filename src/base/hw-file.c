#include "base/hw-file.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <stdio.h>

#include "base/hw-error.h"
#include "base/hw-path.h"

static void
refuse_path (const char *path, const char *why, GError **error)
{
  g_autofree char *name = hw_file_name (path);

  hw_refuse (error, "%s “%s”: %s", _ ("Cannot read"), name, why);
}

gboolean
hw_file_is_standard (const char *path)
{
  return g_str_equal (path, "-");
}

gboolean
hw_file_is_resource (const char *location)
{
  return g_str_has_prefix (location, HW_RESOURCE_SCHEME);
}

char *
hw_file_name (const char *path)
{
  return hw_file_is_standard (path) ? g_strdup (_ ("standard input"))
                                    : g_filename_display_name (path);
}

char *
hw_file_path_for_argument (const char *argument)
{
  char *path = g_filename_from_uri (argument, NULL, NULL);

  return path != NULL ? path : g_strdup (argument);
}

gboolean
hw_file_has_extension (const char *path, const char *extension)
{
  const char *dot = strrchr (path, '.');

  return dot != NULL && g_ascii_strcasecmp (dot + 1, extension) == 0;
}

FILE *
hw_file_open (const char *path, GError **error)
{
  g_autofree char *reachable = hw_path_in_sandbox (path);
  FILE *stream = hw_file_is_standard (path) ? stdin : g_fopen (reachable, "rbe");

  if (stream == NULL)
    refuse_path (path, g_strerror (errno), error);
  return stream;
}

GBytes *
hw_file_read (const char *path, GError **error)
{
  FILE *stream = hw_file_open (path, error);

  if (stream == NULL)
    return NULL;

  g_autofree char *buffer = g_malloc (HW_MAX_FILE_SIZE + 1);
  const gsize size = fread (buffer, 1, HW_MAX_FILE_SIZE + 1, stream);
  const char *why = ferror (stream) ? g_strerror (errno) : NULL;

  if (stream != stdin)
    (void) fclose (stream);
  if (size > HW_MAX_FILE_SIZE)
    why = _ ("it is larger than 1 MB");
  if (why == NULL)
    return g_bytes_new (buffer, size);

  refuse_path (path, why, error);
  return NULL;
}

/* These files begin with an ASCII character, so UTF-16 shows even without its mark. */
const char *
hw_file_wide_encoding (const char *data, gsize size)
{
  if (size >= 4 && memcmp (data, "\xFF\xFE\0\0", 4) == 0)
    return "UTF-32LE";
  if (size >= 2 && (memcmp (data, "\xFF\xFE", 2) == 0 || (data[0] != 0 && data[1] == 0)))
    return "UTF-16LE";
  if (size >= 2 && (memcmp (data, "\xFE\xFF", 2) == 0 || (data[0] == 0 && data[1] != 0)))
    return "UTF-16BE";
  return NULL;
}

static const char *
detect_encoding (const char *data, gsize size)
{
  const char *wide = hw_file_wide_encoding (data, size);

  if (wide != NULL)
    return wide;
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
