#include "model/source.h"

#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <string.h>

static const char REPLACEMENT[] = "\xEF\xBF\xBD";

/* Remarks are left out, since one in some code page says nothing about the equations. */
static bool is_utf8_outside_remarks(const char *bytes, size_t size)
{
    for (const char *cursor = bytes; cursor < bytes + size;) {
        uint32_t character = utf8_next(&cursor);
        if (character == INVALID_CHARACTER)
            return false;
        if (character == '#' || character == '%' || character == '"')
            cursor += strcspn(cursor, "\r\n");
    }
    return true;
}

/* By the byte-order mark; failing that, by where the zero bytes of ASCII characters fall. */
static const char *encoding_of(const char *bytes, size_t size)
{
    static const struct {
        const char *mark, *encoding;
        size_t size;
    } MARKS[] = {{"\xFF\xFE\0\0", "UTF-32LE", 4},
                 {"\0\0\xFE\xFF", "UTF-32BE", 4},
                 {"\xFF\xFE", "UTF-16LE", 2},
                 {"\xFE\xFF", "UTF-16BE", 2},
                 {"\xEF\xBB\xBF", "UTF-8", 3}};
    for (size_t i = 0; i < COUNT_OF(MARKS); i++)
        if (size >= MARKS[i].size && memcmp(bytes, MARKS[i].mark, MARKS[i].size) == 0)
            return MARKS[i].encoding;
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < size; i++)
        zeros[i % 2] += bytes[i] == 0;
    if (zeros[0] > size / 8 + 8 * zeros[1])
        return "UTF-16BE";
    if (zeros[1] > size / 8 + 8 * zeros[0])
        return "UTF-16LE";
    return is_utf8_outside_remarks(bytes, size) ? "UTF-8" : "WINDOWS-1252";
}

/* Converts to UTF-8 as far as it can; *size becomes the new size. False if it stopped short, which
 * a byte that Windows-1252 lacks does not make it do. */
static bool convert(arena *arena, const char *encoding, char **bytes, size_t *size)
{
    size_t room = 3 * *size + 4, room_left = room;
    char *converted = NEW(arena, char, room + 1), *end = converted;
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        job_fail(arena->job, HK_BAD_INPUT, "this system cannot read %s; save the file as UTF-8",
                 encoding);
    while (iconv(converter, bytes, size, &end, &room_left) == (size_t)-1 && *encoding == 'W') {
        end = stpcpy(end, REPLACEMENT);
        room_left -= strlen(REPLACEMENT);
        ++*bytes;
        --*size;
    }
    iconv_close(converter);
    bool whole = *size == 0;
    *bytes = converted;
    *size = room - room_left;
    return whole;
}

/* The size of a terminal's colour code, if one starts here. */
static size_t colour_code_size(const char *start)
{
    size_t size = starts_with(start, "\x1B[") ? 2 + strspn(start + 2, "0123456789;") : 0;
    return size && (start[size] == 'm' || start[size] == 'K') ? size + 1 : 0;
}

/* With \n for every line end, U+FFFD for every stray byte, and no marks or colour codes. */
static char *tidied(arena *arena, const char *bytes, size_t size)
{
    text plain = text_new(arena);
    for (const char *cursor = bytes; cursor < bytes + size;) {
        const char *start = cursor;
        uint32_t character = utf8_next(&cursor);
        if (character == '\r') {
            size_t count = strspn(start, "\r");
            cursor = start + count;
            for (size_t i = 0; i < count && *cursor != '\n'; i++)
                text_put(&plain, "\n");
        } else if (character == 0x85 || character == 0x2028 || character == 0x2029) {
            text_put(&plain, "\n");
        } else if (character == INVALID_CHARACTER) {
            text_put(&plain, REPLACEMENT);
        } else if (character == 0x1B && colour_code_size(start)) {
            cursor = start + colour_code_size(start);
        } else if (character != 0xFEFF && !(character == 0x1A && cursor == bytes + size)) {
            text_append(&plain, start, (size_t)(cursor - start)); /* not a mark, nor DOS's end */
        }
    }
    return plain.bytes;
}

static void refuse_documents(job *job, const char *name, const char *bytes)
{
    static const struct {
        const char *start, *what;
    } KINDS[] = {{"{\\rtf", "rich text (RTF)"},
                 {"%PDF-", "a PDF"},
                 {"PK\3\4", "a Word document or an archive"}};
    for (size_t i = 0; i < COUNT_OF(KINDS); i++)
        if (starts_with(bytes, KINDS[i].start))
            job_fail(job, HK_BAD_INPUT, "%s:1: this is %s; copy the text into a file of plain text",
                     name, KINDS[i].what);
}

source *source_decode(arena *arena, const char *name, const char *bytes, size_t size)
{
    job *job = arena->job;
    if (size > LARGEST_SOURCE)
        job_fail(job, HK_BAD_INPUT, "%s:1: the file is larger than the limit of %d MiB", name,
                 LARGEST_SOURCE >> 20);
    struct arena *scratch = arena_open(job);
    char *utf8 = substring(scratch, size ? bytes : "", size);
    const char *encoding = encoding_of(utf8, size);
    refuse_documents(job, name, utf8);
    bool whole = strcmp(encoding, "UTF-8") == 0 || convert(scratch, encoding, &utf8, &size);
    source *decoded = NEW(arena, source, 1);
    decoded->name = formatted(arena, "%s", name);
    decoded->text = tidied(arena, utf8, size);
    decoded->is_guessed = *encoding == 'W';
    if (!whole || memchr(utf8, 0, size))
        job_fail(
            job, HK_BAD_INPUT,
            "%s:%zu: this is not plain text, as it holds %s; save the file as plain text in UTF-8",
            name, line_of((place){decoded, strchr(decoded->text, 0)}),
            whole ? "a NUL character" : "a broken character");
    arena_close(scratch);
    return decoded;
}

source *source_load(arena *arena, const char *path)
{
    /* Nothing is allocated while the file is open, since a failure then would leak it. */
    struct arena *scratch = arena_open(arena->job);
    char *bytes = arena_reserve(scratch, LARGEST_SOURCE + 1);
    FILE *file = fopen(path, "rb");
    size_t size = file ? fread(bytes, 1, LARGEST_SOURCE + 1, file) : 0;
    int failure = !file || ferror(file) ? errno : 0;
    if (file)
        fclose(file);
    if (failure)
        job_fail(arena->job, HK_BAD_INPUT, "%s: cannot read it: %s", path,
                 error_text(arena, failure));
    source *loaded = source_decode(arena, path, bytes, size);
    arena_close(scratch);
    return loaded;
}

source *source_of_option(arena *arena, const char *name, const char *value)
{
    source *option = source_decode(arena, formatted(arena, "--%s", name), value, strlen(value));
    option->is_option = true;
    return option;
}

size_t line_of(place place)
{
    size_t line = 1;
    for (const char *cursor = place.source->text; cursor < place.at; cursor++)
        line += *cursor == '\n';
    return line;
}

const char *place_prefix(arena *arena, place place)
{
    if (place.source->is_option)
        return formatted(arena, "%s: ", place.source->name);
    return formatted(arena, "%s:%zu: ", place.source->name, line_of(place));
}

static bool continues_character(char byte)
{
    return (byte & 0xC0) == 0x80;
}

/* The line, or a window on a long one, with a caret beneath. */
static void show_line(text *message, place place)
{
    enum { REACH = 100 };
    const char *start = place.at, *end = place.at;
    while (start > place.source->text && start[-1] != '\n' &&
           (place.at - start < REACH || continues_character(*start)))
        start--;
    while (*end && *end != '\n' && (end - place.at < REACH || continues_character(*end)))
        end++;
    if (start == end)
        return;
    text_put(message, "\n    ");
    for (const char *cursor = start; cursor < end; cursor++)
        text_append(message, (unsigned char)*cursor < ' ' ? " " : cursor, 1);
    text_printf(message, "\n    %*s^", (int)utf8_width(start, (size_t)(place.at - start)), "");
}

void fail_at(job *job, place place, const char *format, ...)
{
    text message = text_new(arena_open(job));
    text_put(&message, place_prefix(message.arena, place));
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&message, format, arguments);
    va_end(arguments);
    show_line(&message, place);
    job_fail(job, HK_BAD_INPUT, "%s", message.bytes);
}
