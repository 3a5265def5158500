"""Commands for the console's users: the first one, and the one who is locked out."""

from typing import Annotated

import typer

from tocsin.cli.common import actor, opened_hub, remark

app = typer.Typer(help="Manage the people who sign in to the console.", no_args_is_help=True)

Username = Annotated[str, typer.Argument(help="The name they sign in with.", show_default=False)]


@app.command()
def create(
    username: Username,
    agency: Annotated[str, typer.Option(metavar="CODE", help="The agency they work for.")],
    role: Annotated[
        list[str],
        typer.Option(
            metavar="R", help="administrator, coordinator, approver, author, monitor or viewer. Repeatable."
        ),
    ],
    name: Annotated[str, typer.Option(help="Their full name.")] = "",
    phone: Annotated[str, typer.Option(help="For security codes and requests to approve.")] = "",
    email: Annotated[str, typer.Option(help="For the same.")] = "",
) -> None:
    """Add a user and print their one-time password."""
    with opened_hub():
        from tocsin.directory import agencies, users

        password = users.readable_secret()
        user = users.create(
            username=username,
            name=name,
            agency=agencies.find(agency),
            roles=[each.lower() for each in role],
            password=password,
            phone=phone,
            email=email,
            actor=actor(),
        )
        _hand_over(user.username, password)


@app.command("list")
def list_users() -> None:
    """Print each user's username, agency, roles, state and name."""
    with opened_hub():
        from tocsin.directory.models import User
        from tocsin.web.console.accounts import lockout

        for user in User.objects.select_related("agency").order_by("username"):
            state = "deactivated" if not user.is_active else "locked" if lockout.is_locked(user) else "active"
            print(user.username, user.agency.code, ",".join(user.roles), state, user.name, sep="\t")


@app.command()
def reset(username: Username) -> None:
    """Clear a user's second factors and lock, end their sessions, and print a one-time password."""
    with opened_hub():
        from tocsin.directory import users
        from tocsin.web.console.accounts import upkeep

        user = users.find(username)
        _hand_over(user.username, upkeep.reset_everything(user, actor=actor()))
        if not user.is_active:
            remark("They cannot do so until an administrator makes the account active again.")


def _hand_over(username: str, password: str) -> None:
    from tocsin.directory.models import Hub

    print(password, flush=True)
    remark(
        f"That is the one-time password of {username}, who signs in at {Hub.get().url}/console/, "
        "sets up a second factor and chooses a new password."
    )
