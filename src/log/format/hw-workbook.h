/* A sheet of an .xlsx file (SpreadsheetML, ECMA-376). A number whose cell is formatted as a date, a
 * time or a length is written out as one. */

#pragma once

#include "log/format/hw-transcript.h"

/* @sheet is a name or a number from 1; if it is empty, the first that is not hidden. *@sheets gets
 * the names of all as soon as they are known, and *@chosen the place of that one. */
gboolean hw_workbook_transcribe (FILE *zip, const char *sheet, HwTranscript *transcript,
                                 GStrv *sheets, int *chosen, HwJob *job, GError **error);
