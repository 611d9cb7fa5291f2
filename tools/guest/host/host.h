/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * tfbvc-host asks the launcher (tfbvc-vm) for what only the host can do:
 * screenshots, recordings, input events and QMP commands. It runs in the guest,
 * or on the host under the script tools/tfbvc-host, which connects it to a
 * started guest's launcher.
 */

#ifndef TFBVC_HOST_H
#define TFBVC_HOST_H

#include <stdbool.h>
#include <stddef.h>

#define STATUS_USAGE	2

/*
 * The exit status for a refusal or an error. It is 1, except in the wait
 * command, which uses 2 because its 1 means a timeout.
 */
extern int trouble_status;

/* A socket to the launcher if we run on the host, and otherwise -1. */
extern int host_channel;
/* A folder for temporary files. On the host, it is removed even if we are killed. */
extern const char *scratch_folder;

/* The caller frees @data, which has a NUL after its @length bytes. */
struct reply {
	size_t length;
	char *data;
};

/*
 * Sends one request to the launcher, and returns the reply. If the launcher
 * refuses, this prints the launcher's message and exits.
 */
struct reply ask(const char *format, ...) __attribute__((format(printf, 1, 2)));

_Noreturn void usage(void);
unsigned int whole_number(const char *what, const char *text);
/* The caller frees the result. */
char *path_in(const char *folder, const char *name);
/* Returns false, with errno set, if the file could not be written. */
bool try_write_file(const char *path, const char *data, size_t length);
void write_file(const char *path, const char *data, size_t length);
void print_and_free(struct reply reply);
const char *picture_format(const char *path);
struct reply take_screenshot(const char *path, unsigned int head);

/* Each command gets the words after its name, and returns the exit status. */
int run_record(int count, char **words);
int run_trace(int count, char **words);
int run_type(int count, char **words);
int run_key(int count, char **words);
int run_move(int count, char **words);
int run_click(int count, char **words);
int run_press(int count, char **words);
int run_release(int count, char **words);
int run_drag(int count, char **words);
int run_scroll(int count, char **words);
int run_get(int count, char **words);
int run_set(int count, char **words);
int run_wait(int count, char **words);

#endif
