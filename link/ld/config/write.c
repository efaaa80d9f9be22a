// Puts each memory area in its file, and those that go to %O in the image as well.
#include "link/ld/config/config.h"

#include <string.h>

static void copy_segment(const Link *link, const Segment *segment, uint8_t *into) {
    memset(into, segment->fill, segment->size);
    for (size_t i = 0; i < segment->blocks.count; i++) {
        const Block *block = &link->blocks.items[segment->blocks.items[i]];
        if (block->bytes && block->size)
            memcpy(into + (block->address - segment->address), block->bytes, block->size);
    }
}

static void add_to_image(Linked *linked, uint32_t address, const uint8_t *bytes, uint32_t size,
                         bool may_overlap) {
    for (uint32_t i = 0; i < size && !may_overlap && !linked->image_is_partial; i++)
        linked->image_is_partial =
            address + i >= IMAGE_SPACE || image_has(linked->image, (uint16_t)(address + i));
    if (size && address < IMAGE_SPACE)
        image_put(linked->image, (uint16_t)address, bytes,
                  size < IMAGE_SPACE - address ? size : IMAGE_SPACE - address);
}

static void write_area(Link *link, uint32_t index, Linked *linked, LinkFile *file) {
    const MemoryArea *area = &link->config->areas.items[index];
    bool is_main = !strcmp(file->path, output_name(link->options));
    buffer_fill(&file->bytes, (uint8_t)setting_number(link, area->fillval), area->file_size);
    uint8_t *start = file->bytes.data + file->bytes.size - area->file_size;
    for (size_t i = 0; i < area->rules.count; i++) {
        const SegmentRule *rule = &link->config->rules.items[area->rules.items[i]];
        const Segment *segment = find_segment(link, rule->name);
        if (!segment || segment->is_reserved || rule->load_area != index)
            continue;
        copy_segment(link, segment, start + rule->file_offset);
        if (is_main && !is_on(area->fill))
            add_to_image(linked, segment->load_address, start + rule->file_offset, segment->size,
                         rule->type.keyword == RULE_OVERWRITE);
    }
    if (is_main && is_on(area->fill))
        add_to_image(linked, area->address, start, area->file_size, false);
}

static void check_reserved(Link *link, const Block *block) {
    const Segment *segment = &link->segments.items[block->segment];
    for (uint32_t at = 0; segment->is_reserved && block->bytes && at < block->size; at++) {
        if (block->bytes[at] && block->bytes[at] != segment->fill) {
            link_warning(link, "initialized-bss", block_source(link, block, at),
                         "this will not be loaded: the segment '%s' has the type %s", segment->name,
                         segment->is_zero_page ? "zp" : "bss");
            return;
        }
    }
}

void config_write_files(Link *link, Linked *linked) {
    const Config *config = link->config;
    for (size_t i = 0; i < link->blocks.count; i++)
        check_reserved(link, &link->blocks.items[i]);
    for (size_t i = 0; i < config->outputs.all.count; i++) {
        const Name *name = &config->outputs.all.items[i];
        LinkFile file = {
            .path = name->length ? arena_string(&linked->arena, name->text, name->length) : NULL};
        vec_push(&linked->files, file);
    }
    for (uint32_t i = 0; i < config->areas.count; i++) {
        LinkFile *file = &linked->files.items[config->areas.items[i].output];
        if (file->path)
            write_area(link, i, linked, file);
    }
}
