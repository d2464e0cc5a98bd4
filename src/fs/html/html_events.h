/* Tells those who watch html/ with inotify, such as file managers, of new, changed and deleted
 * files.
 *
 * A thread remembers the names in each folder that it is told to follow, since any of them may be
 * watched. After a change it compares, and raises events in the folders that do have a watch. It
 * renders nothing, and no writer waits for it. Safe from any thread. */
#pragma once

#include "fs/kernel/fs.h"

struct html_events *html_events_start(struct fs *fs);
/* Call once the connection to the kernel has ended. */
void html_events_stop(struct html_events *events);

/* Says that the kernel holds this folder, and that it may come to be watched. */
void html_events_follow(struct html_events *events, const char *folder);
/* Reads a followed folder's names now, unless the thread has done so. Then no later change to them
 * goes untold. */
void html_events_catch_up(struct html_events *events, const char *folder);
void html_events_report(struct html_events *events, const struct site_changes *changes);
