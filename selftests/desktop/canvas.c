// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * canvas RRGGBB
 *
 * Fills every monitor with a window of one colour. A click turns the pixel that it
 * lands on white, so the host's picture shows where the desktop delivered the click.
 */

#include <err.h>
#include <gtk/gtk.h>
#include <math.h>
#include <stdlib.h>

static GdkRGBA colour;
static GtkWidget *clicked;
static double click_x, click_y;

static gboolean draw(GtkWidget *window, cairo_t *cairo)
{
	double scale = gtk_widget_get_scale_factor(window);

	gdk_cairo_set_source_rgba(cairo, &colour);
	cairo_paint(cairo);

	if (window == clicked) {
		cairo_set_source_rgb(cairo, 1, 1, 1);
		cairo_scale(cairo, 1 / scale, 1 / scale);
		cairo_rectangle(cairo, floor(click_x * scale), floor(click_y * scale), 1, 1);
		cairo_fill(cairo);
	}

	return TRUE;
}

static void redraw_mark(void)
{
	if (clicked)
		gtk_widget_queue_draw_area(clicked, click_x - 1, click_y - 1, 3, 3);
}

static gboolean mark(GtkWidget *window, GdkEventButton *click)
{
	g_printerr("a click at %g,%g\n", click->x, click->y);
	redraw_mark();
	clicked = window;
	click_x = click->x;
	click_y = click->y;
	redraw_mark();
	return TRUE;
}

static gboolean report_motion(GtkWidget *window, GdkEventMotion *motion)
{
	g_printerr("a motion to %.0f,%.0f\n", motion->x, motion->y);
	return TRUE;
}

static void cover(int monitor)
{
	GtkWidget *window = gtk_window_new(GTK_WINDOW_TOPLEVEL);
	GdkRectangle area;

	/* Openbox fills the monitor on which it has placed the window. */
	gdk_monitor_get_geometry(gdk_display_get_monitor(gdk_display_get_default(), monitor),
				 &area);
	gtk_window_move(GTK_WINDOW(window), area.x, area.y);

	gtk_widget_set_app_paintable(window, TRUE);
	gtk_widget_add_events(window, GDK_BUTTON_PRESS_MASK | GDK_POINTER_MOTION_MASK);
	g_signal_connect(window, "draw", G_CALLBACK(draw), NULL);
	g_signal_connect(window, "button-press-event", G_CALLBACK(mark), NULL);
	g_signal_connect(window, "motion-notify-event", G_CALLBACK(report_motion), NULL);
	gtk_window_set_decorated(GTK_WINDOW(window), FALSE);
	gtk_window_fullscreen_on_monitor(GTK_WINDOW(window), gdk_screen_get_default(), monitor);
	gtk_widget_show(window);
}

int main(int argc, char **argv)
{
	gtk_init(&argc, &argv);
	if (argc != 2 || !gdk_rgba_parse(&colour, g_strconcat("#", argv[1], NULL)))
		errx(EXIT_FAILURE, "give a colour as RRGGBB");

	for (int i = 0; i < gdk_display_get_n_monitors(gdk_display_get_default()); i++)
		cover(i);

	gtk_main();
	return EXIT_SUCCESS;
}
