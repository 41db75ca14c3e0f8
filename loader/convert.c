/* isere-load convert: from any format to any other, through the object model. */

#include "lib/object/image.h"
#include "lib/object/link.h"
#include "loader/task.h"

/* Only a format that holds several programs can take them one by one. Modules can be linked
 * instead, but whole programs would only overwrite one another. */
static bool merge(const Job *job, ObjectList *objects, const Format *format,
                  const LinkOptions *options) {
    if (!options->has_origin && (objects->count == 1 || format->several)) {
        return true;
    }
    if (objects->count > 1 && objects->items[0]->linked) {
        return diag_fail(job->diag, place_of_file(objects->items[0]->origin),
                         "there are %zu programs here, and %s holds only one", objects->count,
                         format->description);
    }
    objects->items[0] = link_objects(objects, options, job->diag);
    objects->count = 1;
    return objects->items[0] != NULL;
}

bool task_convert(const Task *task) {
    const Job *job = task->job;
    const Format *format = task_format(task);
    const LinkOptions options = task_link_options(task);
    ObjectList objects = {0};
    if (!format_read_modules(&objects, job, task->modules, ARCHITECTURE_UNKNOWN)) {
        return false;
    }
    objects.items[0] = image_adopt(objects.items[0], format->architecture, job->diag);
    bool sound = objects.items[0] != NULL && merge(job, &objects, format, &options);
    for (size_t i = 0; sound && i < objects.count; i++) {
        sound = format_write(format, objects.items[i], job, &task->product->bytes);
    }
    return sound;
}
