/* The last message of a program that has run out of memory: the limit that it has met, and the
 * input that is the likely cause. */
#ifndef ISERE_TOOL_SHORTAGE_H
#define ISERE_TOOL_SHORTAGE_H

/* Called before a file is read. */
void shortage_note_input(const char *path);

/* Writes the message on standard error, and allocates nothing. */
void shortage_report(void);

#endif
