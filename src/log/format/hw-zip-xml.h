/* The XML files in a zip archive, each parsed as a stream and within limits. */

#pragma once

#include <stdio.h>

#include "base/hw-job.h"

/* Names come without their prefixes. Each function is nullable. */
typedef struct
{
  void (*start) (gpointer data, const char *element, const char **names, const char **values);
  gboolean (*end) (gpointer data, const char *element, GError **error);
  void (*text) (gpointer data, const char *text, gsize length);
} HwXmlParser;

/* The value for @name, whatever its prefix; or "". */
const char *hw_xml_attribute (const char **names, const char **values, const char *name);

/* If @zip has no such @member, nothing is called. */
gboolean hw_zip_xml_parse (FILE *zip, const char *member, const HwXmlParser *parser, gpointer data,
                           HwJob *job, GError **error);
