/* Keeps the comments of a key file when it is written anew. */

#pragma once

#include "base/hw-keyfile.h"

typedef struct
{
  /* A new text that is the same for a heading or a key in both files. */
  char *(*name_place) (const HwLine *line);

  /* FALSE where a # would be part of the value. */
  gboolean (*takes_comment) (const HwLine *line);
} HwCommentRules;

/* @text with the comments of @before, each above or beside the same heading or key as there. Those
 * of a key that is gone move on to the next one. The caller frees the result. */
char *hw_comments_carry (GBytes *before, const char *text, const HwCommentRules *rules);
