/* Rows of numbers and text, and their forms as CSV and aligned text. A table copies
 * the texts that it is given; the caller frees those returned that are not const. */

#pragma once

#include <glib.h>

#include "base/hw-number.h"

typedef struct HwTable HwTable;

typedef enum
{
  HW_CSV_PLAIN = 0,          /* 1.5,2.5 */
  HW_CSV_SEMICOLON = 1 << 0, /* 1,5;2,5, for spreadsheets in decimal-comma locales */
  HW_CSV_MARKED =
      1 << 1, /* text beyond ASCII brings a byte-order mark, without which Excel garbles it */
} HwCsvStyle;

/* Takes the first columns' names, then NULL. Reference counted; it may cross threads once full. */
HwTable *hw_table_new (const char *first_name, ...) G_GNUC_NULL_TERMINATED;
HwTable *hw_table_ref (HwTable *table);
void hw_table_unref (HwTable *table);

/* Only before the first cell. */
void hw_table_add_column (HwTable *table, const char *name);

/* Cells fill the table row by row. NaN leaves one empty. */
void hw_table_add_number (HwTable *table, double number);
void hw_table_add_reading (HwTable *table, HwReading reading);  /* CSV has just its value */
void hw_table_add_interval (HwTable *table, HwReading reading); /* two cells: its ends */
void hw_table_add_text (HwTable *table, const char *text);

guint hw_table_n_columns (const HwTable *table);
guint hw_table_n_rows (const HwTable *table);
const char *hw_table_column_name (const HwTable *table, guint column);

/* NaN for text. */
double hw_table_number (const HwTable *table, guint row, guint column);
HwReading hw_table_reading (const HwTable *table, guint row, guint column);

/* As people read it: in their locale, to six digits. */
char *hw_table_display (const HwTable *table, guint row, guint column);

/* Text cannot become a formula in a spreadsheet. Numbers have full precision. */
char *hw_table_to_csv (const HwTable *table, HwCsvStyle style);

/* Without a line for the names if they are all empty. */
char *hw_table_to_text (const HwTable *table);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwTable, hw_table_unref)
