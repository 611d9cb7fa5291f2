/*
 * Finding the EDID in a user's file, which is binary or any text that has it
 *
 * Logs and tools put other words on the lines of a dump: times, offsets and
 * block numbers. So a line's bytes are its longest run of hex words that have
 * the same length. A dump begins at a line whose bytes begin with the header.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include <string.h>

#include "edid-layout.h"
#include "edid-text.h"

#define HEX_DIGITS      "0123456789abcdefABCDEF"
#define BASE64_DIGITS   G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "+/="
#define BASE64_HEADER   "AP///////w"
/* Any other character between two words ends a run. */
#define SEPARATORS      " \t\r,:-\\"

static const guint8 header[] = EDID_HEADER;

typedef struct Line {
    GByteArray *bytes;
    /* The digits and letters that are not among @bytes */
    size_t other_characters;
} Line;

static bool has_header(const guint8 *data, size_t bytes)
{
    return bytes >= sizeof(header) && !memcmp(data, header, sizeof(header));
}

/* Appends a word's bytes, and returns how many. Returns 0 if it is not hex. */
static size_t append_word(GByteArray *bytes, const char *word, size_t length)
{
    size_t prefix = *word == 'x' ? 1 : g_str_has_prefix(word, "0x") ? 2 : 0;
    bool is_label = word[length] == ':' && g_ascii_isspace(word[length + 1]);

    if (is_label || (length - prefix) % 2 ||
        strspn(word + prefix, HEX_DIGITS) < length - prefix) {
        return 0;
    }
    for (size_t i = prefix; i < length; i += 2) {
        guint8 byte = g_ascii_xdigit_value(word[i]) << 4 |
                      g_ascii_xdigit_value(word[i + 1]);

        g_byte_array_append(bytes, &byte, 1);
    }
    return (length - prefix) / 2;
}

static Line read_line(const char *text)
{
    Line line = { g_byte_array_new() };
    size_t run = 0, word_bytes = 0, best = 0, best_bytes = 0;

    while (*text) {
        size_t length = strspn(text, G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS);
        size_t before = line.bytes->len;
        size_t added = length ? append_word(line.bytes, text, length) : 0;

        if (length ? added != word_bytes : !strchr(SEPARATORS, *text)) {
            run = before;
            word_bytes = added;
        }
        if (line.bytes->len - run > best_bytes) {
            best = run;
            best_bytes = line.bytes->len - run;
        }
        line.other_characters += added ? 0 : length;
        text += length ?: 1;
    }
    line.other_characters += 2 * (line.bytes->len - best_bytes);
    g_byte_array_set_size(line.bytes, best + best_bytes);
    g_byte_array_remove_range(line.bytes, 0, best);
    return line;
}

/*
 * This function and the next read a dump that begins at the line @at, and move
 * @at to its last line. They return NULL if none begins there.
 */
static GByteArray *read_hex(char ***at)
{
    g_autoptr(GByteArray) edid = read_line(**at).bytes;
    size_t line_bytes = edid->len;

    if (!has_header(edid->data, edid->len)) {
        return NULL;
    }
    /* With a star, hexdump says that it has left lines out. */
    for (; (*at)[1] && !g_str_equal(g_strstrip((*at)[1]), "*"); ++*at) {
        Line line = read_line((*at)[1]);
        g_autoptr(GByteArray) bytes = line.bytes;

        if (has_header(bytes->data, bytes->len) ||
            (bytes->len < sizeof(header) && line.other_characters)) {
            break;
        }
        g_byte_array_append(edid, bytes->data, MIN(bytes->len, line_bytes));
    }
    return g_steal_pointer(&edid);
}

static GByteArray *read_base64(char ***at)
{
    const char *start = strstr(**at, BASE64_HEADER);
    GString *digits;
    gsize bytes;

    if (!start) {
        return NULL;
    }
    digits = g_string_new_len(start, strspn(start, BASE64_DIGITS));
    for (; (*at)[1] && digits->str[digits->len - 1] != '='; ++*at) {
        const char *next = g_strchomp((*at)[1]) + strspn((*at)[1], " \t>");

        if (!*next || next[strspn(next, BASE64_DIGITS)] ||
            g_str_has_prefix(next, BASE64_HEADER)) {
            break;
        }
        g_string_append(digits, next);
    }
    g_base64_decode_inplace(digits->str, &bytes);
    return g_byte_array_new_take((guint8 *)g_string_free(digits, false), bytes);
}

/* Drops what has been read beyond the last block, such as a closing offset. */
static bool ends_with_block(GByteArray *edid)
{
    size_t blocks = edid->len / EDID_BLOCK_BYTES;

    if (!blocks || (blocks <= edid->data[BASE_EXTENSION_COUNT] &&
                    edid->len % EDID_BLOCK_BYTES >= sizeof(header))) {
        return false;
    }
    g_byte_array_set_size(edid, blocks * EDID_BLOCK_BYTES);
    return true;
}

static GByteArray *edid_in_lines(char **lines, char **why)
{
    g_autoptr(GByteArray) found = NULL;
    int found_line = 0;

    for (char **at = lines; *at; at++) {
        int line = at - lines + 1;
        g_autoptr(GByteArray) edid = read_hex(&at) ?: read_base64(&at);

        if (!edid) {
            continue;
        }
        if (at[1] && g_str_equal(at[1], "*")) {
            *why = g_strdup_printf("the star on line %d stands for bytes that "
                                   "are left out: use hexdump -v -C",
                                   (int)(at - lines + 2));
            return NULL;
        }
        if (!ends_with_block(edid)) {
            *why = g_strdup_printf("the dump that begins on line %d has %u "
                                   "bytes, which is not a multiple of 128",
                                   line, edid->len);
            return NULL;
        }
        if (found && (found->len != edid->len ||
                      memcmp(found->data, edid->data, edid->len))) {
            *why = g_strdup_printf("it holds two different EDIDs, on lines %d "
                                   "and %d: keep one", found_line, line);
            return NULL;
        }
        if (!found) {
            found = g_steal_pointer(&edid);
            found_line = line;
        }
    }
    if (!found) {
        *why = g_strdup("it does not begin with the bytes 00 ff ff ff ff ff ff "
                        "00, and no line has them in hex or base64");
    }
    return g_steal_pointer(&found);
}

GByteArray *edid_in_file(const guint8 *data, size_t bytes, char **why)
{
    g_autoptr(GString) text = g_string_new("");
    g_auto(GStrv) lines = NULL;

    if (has_header(data, bytes) && bytes % EDID_BLOCK_BYTES) {
        *why = g_strdup("its length is not a multiple of 128 bytes");
        return NULL;
    }
    if (has_header(data, bytes)) {
        return g_byte_array_append(g_byte_array_new(), data, bytes);
    }

    /* A dump is ASCII in any encoding, with at most zeros between its bytes. */
    for (size_t i = 0; i < bytes; i++) {
        if (data[i]) {
            g_string_append_c(text, data[i] < 0x80 ? data[i] : ' ');
        }
    }
    lines = g_strsplit_set(text->str, "\n", -1);
    return edid_in_lines(lines, why);
}
