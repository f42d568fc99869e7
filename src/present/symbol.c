#include "present/symbol.h"

#include "model/spelling.h"

#include <ctype.h>
#include <string.h>

static const char *as_letter(arena *arena, const char *spelled)
{
    uint32_t letter = 0;
    if (!*spelled || greek_prefix(spelled, &letter) != strlen(spelled))
        return spelled;
    return formatted(arena, "%c%c", 0xC0 | letter >> 6, 0x80 | (letter & 0x3F));
}

typeset_name typeset(arena *arena, const char *name)
{
    text spelled = text_new(arena);
    for (const char *cursor = name; *cursor;) {
        const char *start = cursor;
        uint32_t character = plain_character(utf8_next(&cursor));
        if (greek_spelling(character))
            text_put(&spelled, greek_spelling(character));
        else if (from_subscript(character))
            text_printf(&spelled, "%s%c", strchr(spelled.bytes, '_') ? "" : "_",
                        from_subscript(character));
        else if (character >= 0x80)
            text_append(&spelled, start, (size_t)(cursor - start));
        else if (isalnum((int)character) || character == '_')
            text_printf(&spelled, "%c", character);
    }
    const char *key = key_of(arena, spelled.bytes);
    size_t size = strlen(key), stem = strcspn(key, "_"), greek = greek_prefix(key, NULL);
    if (stem == 0 || stem + 1 >= size)
        for (stem = size; stem > 1 && isdigit((unsigned char)key[stem - 1]);)
            stem--;
    if (greek && size == greek + 1)
        stem = greek;
    return (typeset_name){as_letter(arena, substring(arena, key, stem)),
                          as_letter(arena, key + stem + (key[stem] == '_'))};
}
