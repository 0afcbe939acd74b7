use super::check;

#[test]
fn a_celery_task_is_both_a_function_and_a_task() {
    check(
        "frameworks",
        r#"
from celery import Celery, shared_task
app = Celery()
@app.task
def resize(width):
    """Makes a thumbnail.

    :param width: In pixels.
    """
@shared_task(bind=True)
def mail(self, address):
    self.retry  #=> Retry the task && !guess
resize  #=> Makes a thumbnail
resize.delay  #=> delay(width) && Star argument version
resize.delay(width=...)  #=> In pixels
shared_task(retry_backoff=...)  #=> Doubles the delay
mail.delay  #=> delay(address)
mail.apply_async().get  #=> Wait until task is ready
"#,
    );
}

#[test]
fn click_options_describe_their_parameters() {
    check(
        "libraries",
        r#"
import pathlib, click
@click.command()
@click.option("-n", "--dry-run", is_flag=True, help="Change nothing.")
@click.option("--tag", "tags", multiple=True)
@click.option("--count", default=3)
@click.argument("source", type=click.Path(path_type=pathlib.Path))
@click.pass_context
def sync(ctx, dry_run, tags, count, source):
    dry_run  #=> dry_run: bool && Change nothing. && `-n`, `--dry-run`
    tags  #=> tags: tuple[str, ...]
    count  #=> count: int && Default: `3`
    source  #=> source: Path
    ctx  #=> ctx: Context
"#,
    );
}

#[test]
fn a_constructor_shows_the_keywords_that_it_takes() {
    check(
        "libraries",
        r#"
import attrs
from pydantic import BaseModel, ConfigDict, Field
from pydantic.alias_generators import to_camel
class Berth(BaseModel):
    max_length: float = Field(alias="maxLength", description="Longest hull.")
class Camel(BaseModel):
    model_config = ConfigDict(alias_generator=to_camel, populate_by_name=True)
class Boat(Camel):
    home_port: str = Field(description="Where it winters.")
@attrs.define
class Buoy:
    _period: int
Berth  #=> Berth(maxLength: float) && !max_length
Berth(maxLength=...)  #=> Longest hull.
Berth().max_length  #=> Longest hull.
Boat  #=> Boat(homePort: str)
Boat(home_port=...)  #=> Where it winters. && !homePort
Buoy  #=> Buoy(period: int)
"#,
    );
}

#[test]
fn a_search_keeps_its_estimator() {
    check(
        "libraries",
        r#"
from sklearn.linear_model import Ridge
from sklearn.model_selection import GridSearchCV
search = GridSearchCV(Ridge(), {}).fit([], [])
search.best_estimator_  #=> best_estimator_: Ridge && chosen by the search
search.best_estimator_.coef_  #=> Weight vector && !guess
"#,
    );
}

#[test]
fn the_parts_of_a_split_keep_their_types() {
    check(
        "libraries",
        r#"
import pandas as pd
from sklearn.model_selection import train_test_split
train, test, labels, answers = train_test_split(pd.DataFrame(), pd.Series(), test_size=0.2)
test  #=> test: DataFrame
labels  #=> labels: Series
train_test_split  #=> Split arrays or matrices && *arrays
"#,
    );
}

#[test]
fn an_async_session_factory_has_the_keywords_of_a_session() {
    check(
        "libraries",
        r#"
from sqlalchemy.ext.asyncio import async_sessionmaker
async_sessionmaker(expire_on_commit=...)  #=> all instances will be fully expired
"#,
    );
}
