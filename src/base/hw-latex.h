/* A table for LaTeX, which needs no package. */

#pragma once

#include "base/hw-table.h"

/* @first_column is its alignment: 'l' or 'r'. The caller frees the result. */
char *hw_table_to_latex (const HwTable *table, const char *caption, char first_column);
