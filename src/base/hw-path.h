/* Where a file really is: behind symbolic links, and behind the document portal, through which a
 * sandboxed program sees each file that the user has chosen alone in a folder of its own. These
 * look at the disk. The caller frees every result. */
#pragma once

#include <glib.h>

/* The path by which the user knows a file of the portal, if the portal tells; or else @path. */
char *hw_path_on_host (const char *path);

/* The inverse: the portal's path for a file that cannot be reached by its own, if the user has ever
 * granted it; or else @path. */
char *hw_path_in_sandbox (const char *path);

/* hw_path_on_host(), after following symbolic links. The file need not exist. */
char *hw_path_resolve (const char *path);

/* Follows links alone. Unlike realpath(), this also follows one to a file that does not exist yet.
 */
char *hw_path_follow_links (const char *path);
