#include "loader/task.h"

#include "lib/format/formats.h"
#include "lib/object/image.h"

const char *task_input_path(const Task *task) {
    const Modules *modules = task->modules;
    return modules->objects.count > 0 ? modules->objects.items[0]->origin : modules->paths.items[0];
}

bool task_read_for_360(const Task *task, ObjectList *modules) {
    bool good = format_read_modules(modules, task->job, task->modules, ARCHITECTURE_S360);
    for (size_t i = 0; i < modules->count; i++) {
        modules->items[i] = image_adopt(modules->items[i], ARCHITECTURE_S360, task->job->diag);
        good &= modules->items[i] != NULL;
    }
    return good;
}

LinkOptions task_link_options(const Task *task) {
    return (LinkOptions){.has_origin = task->options->has_origin, .origin = task->options->origin};
}

const Format *task_format(const Task *task) {
    return task->options->format != NULL ? task->options->format : &raw_format;
}

bool task_refuse(const Task *task, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    diag_report(task->job->diag, SEVERITY_ERROR, (Place){0}, format, arguments);
    va_end(arguments);
    task->product->misused = true;
    return false;
}
