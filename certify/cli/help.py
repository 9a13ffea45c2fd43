"""Lays out `--help`: what the command is for, its examples, its everyday options, and last its limits."""

import click


class LimitOption(click.Option):
    """An option that raises a limit. These are listed apart from the everyday options."""


class Command(click.Command):
    """A command whose docstring says what it is for, and then gives examples under the line "Examples:"."""

    def format_help(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        import inspect

        purpose, _, examples = inspect.cleandoc(self.help or "").partition("\n\nExamples:\n")
        formatter.write_text(purpose)
        formatter.write(f"\nExamples:\n{examples}\n\n")
        self.format_usage(ctx, formatter)
        self.format_options(ctx, formatter)
        self.format_epilog(ctx, formatter)

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        options = [option for option in self.get_params(ctx) if isinstance(option, click.Option)]
        for title, are_limits in (("Options", False), ("Limits", True)):
            group = [option for option in options if isinstance(option, LimitOption) == are_limits]
            if rows := [row for option in group if (row := option.get_help_record(ctx))]:
                with formatter.section(title):
                    formatter.write_dl(rows)
