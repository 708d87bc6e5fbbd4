/* A small spreadsheet with a student in each row: CSV with any usual delimiter, or .xlsx. This
 * blocks. */

#pragma once

#include <glib.h>

#define HW_MAX_STUDENTS 2000

typedef struct
{
  int line;
  GStrv cells; /* as many as there are headings */
  char *student;
} HwClassRow;

typedef struct
{
  char *name; /* of the file, for messages */
  GStrv headings;
  GPtrArray *rows; /* of HwClassRow */
} HwClassList;

/* Students are under "student" or "name", or in two columns for first and last names; or else in
 * the first. With @may_lack_headings, a first row that has none of those is a student's too. */
HwClassList *hw_class_list_load (const char *path, gboolean may_lack_headings, GError **error);
void hw_class_list_free (HwClassList *self);

/* The column under one of the @headings, which end with NULL; or −1. */
int hw_class_list_find (const HwClassList *self, const char *const *headings);

/* The students of a roster, of whom no two are alike. The caller frees them. */
GStrv hw_roster_load (const char *path, GError **error);

/* "1", "2", … */
GStrv hw_roster_count (int count);

/* The same for names that differ in case and spaces, and for "Student 07" and "7". With
 * @is_loose, also for any order, accents and punctuation. The caller frees it. */
char *hw_student_key (const char *student, gboolean is_loose);

/* "Student 7" for a mere number. The caller frees it. */
char *hw_student_name (const char *student);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwClassList, hw_class_list_free)
