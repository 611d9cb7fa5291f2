/*
 * Finding the EDID in a user's file, which is binary or any text that has it
 *
 * Logs and tools put other words on the lines of a dump: times, offsets and
 * block numbers. So a line's bytes are its longest run of hex words that have
 * the same length. A dump begins at a run that begins with the header.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include <string.h>

#include "edid-layout.h"
#include "edid-text.h"

#define BASE64_HEADER   "AP///////w"
/* Any other character between two words ends a run. */
#define SEPARATORS      " \t,:-\\"
/* A dump that is not yet whole goes on after this many lines of other text. */
#define MAX_GAP_LINES   3

static const guint8 header[] = EDID_HEADER;
/* Without options, hexdump and od -x print little-endian pairs of bytes. */
static const guint8 swapped_header[] = { 255, 0, 255, 255, 255, 255, 0, 255 };

typedef struct Run {
    GByteArray *bytes;
    size_t word_bytes;
    /* Unlike the rest, the first word is not followed by a single space. */
    bool first_is_apart;
    /* The run's line has no other letters or digits, outside a comment. */
    bool is_alone;
} Run;

typedef struct Search {
    const char *text;
    GByteArray *found;
    const char *found_at;
    char *why;
} Search;

static void run_clear(Run *run)
{
    g_clear_pointer(&run->bytes, g_byte_array_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Run, run_clear)

static bool has_at(const GByteArray *bytes, size_t at, const guint8 *pattern)
{
    return bytes->len >= at + sizeof(header) &&
           !memcmp(bytes->data + at, pattern, sizeof(header));
}

static bool is_swapped(const Run *run)
{
    return run->word_bytes == 2 && has_at(run->bytes, 0, swapped_header);
}

/* An offset or a line's number may look like the first word of the dump. */
static bool begins_dump(const Run *run)
{
    return has_at(run->bytes, 0, header) || is_swapped(run) ||
           (run->word_bytes <= 4 &&
            has_at(run->bytes, run->word_bytes, header));
}

static bool is_whole(const GByteArray *edid)
{
    return !(edid->len % EDID_BLOCK_BYTES) &&
           !edid_lacks_blocks(edid->data, edid->len);
}

static size_t word_length(const char *word)
{
    size_t length = 0;

    while (g_ascii_isalnum(word[length])) {
        length++;
    }
    return length;
}

/* Returns how many bytes a word holds, or 0 if it is not hex. */
static size_t bytes_in_word(const char *word)
{
    size_t length = word_length(word);
    size_t prefix = *word == 'x' ? 1 : g_ascii_strncasecmp(word, "0x", 2) ? 0
                                                                          : 2;

    for (size_t i = prefix; i < length; i++) {
        if (!g_ascii_isxdigit(word[i])) {
            return 0;
        }
    }
    if (word[length] == ':' && g_ascii_isspace(word[length + 1])) {
        return 0;
    }
    length -= prefix;
    return prefix && length == 1 ? 1 : length % 2 ? 0 : length / 2;
}

/* Reads the run that begins with the word @at, or else passes that word. */
static Run read_run(const char **at)
{
    Run run = { g_byte_array_new(), bytes_in_word(*at) };

    do {
        const char *end = *at + word_length(*at);

        for (size_t i = run.word_bytes; i; i--) {
            const char *digits = end - 2 * i;
            guint8 byte = MAX(g_ascii_xdigit_value(digits[0]), 0) << 4 |
                          g_ascii_xdigit_value(digits[1]);

            g_byte_array_append(run.bytes, &byte, 1);
        }
        *at = end + strspn(end, SEPARATORS);
        if (run.bytes->len == run.word_bytes) {
            run.first_is_apart = *at > end + 1 || *end != ' ';
        } else if (run.bytes->len == 2 * run.word_bytes) {
            run.first_is_apart &= *at == end + 1 && *end == ' ';
        }
    } while (run.word_bytes && bytes_in_word(*at) == run.word_bytes);
    return run;
}

/*
 * Returns a line's bytes, and moves @at to the next line. If a second dump
 * begins on the same line, as in JSON, @at stops there instead.
 */
static Run read_line(const char **at)
{
    Run best = { g_byte_array_new() };
    size_t runs = 0;

    while (**at && **at != '\n') {
        const char *start = *at;
        g_auto(Run) run = {};

        if (best.bytes->len && *start == '/' &&
            (start[1] == '*' || start[1] == '/')) {
            *at += strcspn(start, "\n");
            break;
        }
        if (!g_ascii_isalnum(*start)) {
            ++*at;
            continue;
        }
        run = read_run(at);
        if (begins_dump(&best) && begins_dump(&run)) {
            *at = start;
            break;
        }
        runs++;
        if (!begins_dump(&best) &&
            (begins_dump(&run) || run.bytes->len > best.bytes->len)) {
            run_clear(&best);
            best = run;
            run.bytes = NULL;
        }
    }
    *at += **at == '\n';
    best.is_alone = runs == !!best.bytes->len;
    return best;
}

static uint64_t offset_on(const char *line, unsigned base)
{
    return g_ascii_strtoull(line + strspn(line, "> \t\n"), NULL, base);
}

/*
 * A star from hexdump or od stands for copies of the line before it, up to the
 * offset on the line after it. The line @before shows the offsets' base.
 */
static void repeat_line(GByteArray *edid, size_t line_bytes, const char *before,
                        const char *after)
{
    static const unsigned bases[] = { 16, 8, 10 };

    for (size_t i = 0; i < G_N_ELEMENTS(bases); i++) {
        uint64_t end = offset_on(after, bases[i]);

        if (offset_on(before, bases[i]) + line_bytes == edid->len &&
            end > edid->len && end <= 256 * EDID_BLOCK_BYTES) {
            size_t at = edid->len;

            for (g_byte_array_set_size(edid, end); at < end; at++) {
                edid->data[at] = edid->data[at - line_bytes];
            }
            return;
        }
    }
}

/* Tells whether @line holds more of the dump whose first line is @first. */
static bool continues(const GByteArray *edid, const Run *first, const Run *line,
                      bool after_gap)
{
    size_t bytes = line->bytes->len, width = first->bytes->len;
    bool is_one_word = first->word_bytes == width;

    if (!bytes || (line->word_bytes != first->word_bytes &&
                   !(is_one_word && line->word_bytes == bytes))) {
        return false;
    }
    if (is_whole(edid)) {
        return bytes >= width && line->is_alone == first->is_alone;
    }
    /* A line of another width may be the last, or have been wrapped by hand. */
    return (is_one_word ? bytes == width : bytes >= width) ||
           !((edid->len + bytes) % EDID_BLOCK_BYTES) ||
           (line->is_alone && !(after_gap && is_one_word));
}

/*
 * This function and the next read a dump, and move @at beyond it. This one
 * passes a line, and returns NULL, if no dump begins on that line.
 */
static GByteArray *read_hex(const char **at)
{
    const char *last = *at;
    g_auto(Run) first = read_line(at);
    size_t width, gap = 0, safe_bytes = 0;
    bool has_offsets;
    GByteArray *edid;

    if (!begins_dump(&first)) {
        return NULL;
    }
    has_offsets = !has_at(first.bytes, 0, header) && !is_swapped(&first);
    g_byte_array_remove_range(first.bytes, 0, has_offsets * first.word_bytes);
    width = first.bytes->len;
    edid = g_byte_array_append(g_byte_array_new(), first.bytes->data, width);

    for (const char *next = *at; *next && gap <= MAX_GAP_LINES;) {
        const char *start = next;
        g_auto(Run) line = read_line(&next);
        size_t bytes = line.bytes->len;
        bool is_blank = !bytes && line.is_alone;

        if (begins_dump(&line)) {
            break;
        } else if (is_blank && start[strspn(start, "> \t")] == '*') {
            repeat_line(edid, width, last, next);
        } else if (continues(edid, &first, &line, gap)) {
            size_t skip = bytes == width + line.word_bytes &&
                          (has_offsets || line.first_is_apart) ? bytes - width
                                                               : 0;

            /* What exceeds the width is a column that has the bytes as text. */
            g_byte_array_append(edid, line.bytes->data + skip,
                                line.is_alone ? bytes - skip
                                              : MIN(bytes, width));
            *at = next;
            last = start;
            gap = 0;
        } else if (is_whole(edid)) {
            safe_bytes = edid->len;
            if (!is_blank) {
                break;
            }
        } else if (!is_blank) {
            safe_bytes = edid->len % EDID_BLOCK_BYTES ? safe_bytes : edid->len;
            gap++;
        }
    }
    /* Bytes after a gap that make no block were some other dump's. */
    if (edid->len % EDID_BLOCK_BYTES && safe_bytes) {
        g_byte_array_set_size(edid, safe_bytes);
    }
    for (size_t i = 0; is_swapped(&first) && i + 1 < edid->len; i += 2) {
        guint8 low = edid->data[i];

        edid->data[i] = edid->data[i + 1];
        edid->data[i + 1] = low;
    }
    return edid;
}

static GByteArray *read_base64(const char **at)
{
    GByteArray *edid = g_byte_array_new();
    guint bits = 0, bit_count = 0;

    for (; **at; ++*at) {
        static const char digits[] = G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS
                                     "+/";
        const char *digit = strchr(digits, **at);

        if (!digit) {
            /* An EDID of three blocks has no padding to mark its end. */
            if (!strchr(" \t\n>\"\\", **at) || is_whole(edid)) {
                break;
            }
            continue;
        }
        bits = bits << 6 | (digit - digits);
        bit_count += 6;
        if (bit_count >= 8) {
            guint8 byte = bits >> (bit_count -= 8);

            g_byte_array_append(edid, &byte, 1);
        }
    }
    return edid;
}

static int line_number(const Search *search, const char *at)
{
    int number = 1;

    while (at > search->text) {
        number += *--at == '\n';
    }
    return number;
}

/* A log may have an EDID many times, and some copies without the extensions. */
static void add_edid(Search *search, const char *at, const guint8 *edid,
                     size_t bytes)
{
    GByteArray *found = search->found;

    if (!found->len) {
        search->found_at = at;
    } else if (memcmp(found->data, edid, MIN(found->len, bytes))) {
        int one = line_number(search, MIN(search->found_at, at));
        int other = line_number(search, MAX(search->found_at, at));

        search->why = one == other ?
            g_strdup_printf("it holds two different EDIDs, in the dump that "
                            "begins on line %d: keep one", one) :
            g_strdup_printf("it holds two different EDIDs, on lines %d and %d: "
                            "keep one", one, other);
    }
    if (bytes > found->len) {
        g_byte_array_append(found, edid + found->len, bytes - found->len);
    }
}

/* One dump has several EDIDs if it was made from all of a card's connectors. */
static void add_dump(Search *search, const char *at, const GByteArray *dump)
{
    size_t start = 0, end = 0;

    if (dump->len % EDID_BLOCK_BYTES) {
        search->why = g_strdup_printf("the dump that begins on line %d has %u "
                                      "bytes, which is not a multiple of 128",
                                      line_number(search, at), dump->len);
    }
    while (!search->why && end < dump->len) {
        end += EDID_BLOCK_BYTES;
        if (end == dump->len || has_at(dump, end, header)) {
            add_edid(search, at, dump->data + start, end - start);
            start = end;
        }
    }
}

static GByteArray *edid_in_text(const char *text, char **why)
{
    g_autoptr(GByteArray) found = g_byte_array_new();
    Search search = { text, found };
    const char *at = text;

    while (*at && !search.why) {
        const char *start = at;
        g_autoptr(GByteArray) dump = read_hex(&at);

        if (dump) {
            add_dump(&search, start, dump);
        }
    }
    for (at = text; !search.why && (at = strstr(at, BASE64_HEADER));) {
        const char *start = at;
        g_autoptr(GByteArray) dump = read_base64(&at);

        if (has_at(dump, 0, header)) {
            add_dump(&search, start, dump);
        }
    }
    if (!search.why && !found->len) {
        search.why = g_strdup("it does not begin with the bytes 00 ff ff ff ff "
                              "ff ff 00, and no line has them in hex or "
                              "base64");
    }
    if (search.why) {
        *why = search.why;
        return NULL;
    }
    return g_steal_pointer(&found);
}

/* A dump is ASCII in any encoding, with at most zeros between its bytes. */
static char *plain_text(const guint8 *data, size_t bytes)
{
    GString *text = g_string_new("");
    bool in_colour_code = false;
    guint8 previous = 0;

    for (size_t i = 0; i < bytes; i++) {
        guint8 c = data[i];

        if (!c) {
            continue;
        }
        if (c == '\033' || (in_colour_code && g_ascii_isgraph(c))) {
            in_colour_code = !g_ascii_isalpha(c);
        } else if (c != '\n' || previous != '\r') {
            in_colour_code = false;
            g_string_append_c(text, c == '\r' || c == '\n' ? '\n' :
                                    g_ascii_isprint(c) || c == '\t' ? c : ' ');
        }
        previous = c;
        /* This is how syslog writes the tab before the kernel's bytes. */
        if (text->len >= 4 && g_str_equal(text->str + text->len - 4, "#011")) {
            g_string_overwrite(text, text->len - 4, "    ");
        }
    }
    return g_string_free(text, false);
}

GByteArray *edid_in_file(const guint8 *data, size_t bytes, char **why)
{
    g_autofree char *text = NULL;

    if (bytes < sizeof(header) || memcmp(data, header, sizeof(header))) {
        text = plain_text(data, bytes);
        return edid_in_text(text, why);
    }
    if (bytes % EDID_BLOCK_BYTES) {
        *why = g_strdup("its length is not a multiple of 128 bytes");
        return NULL;
    }
    return g_byte_array_append(g_byte_array_new(), data, bytes);
}
