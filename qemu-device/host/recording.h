/*
 * What a film and a waveform have in common: a file and a count of pictures
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#ifndef HW_DISPLAY_TFBVC_RECORDING_H
#define HW_DISPLAY_TFBVC_RECORDING_H

typedef struct TfbvcRecording {
    /* This is NULL unless the recording is running. */
    FILE *file;
    uint32_t frames_left;
    /* The errno that ended the recording early, or 0 */
    int failure;
} TfbvcRecording;

static inline uint32_t tfbvc_recording_left(const TfbvcRecording *recording)
{
    return recording->file ? recording->frames_left : 0;
}

static inline void tfbvc_recording_end(TfbvcRecording *recording, int failure)
{
    if (recording->file) {
        bool lost = ferror(recording->file);

        lost |= fclose(recording->file) != 0;
        recording->file = NULL;
        recording->failure = failure ?: lost ? EIO : 0;
    }
}

#endif
