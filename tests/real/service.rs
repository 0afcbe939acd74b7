//! A small service, written without annotations on FastAPI, SQLAlchemy, pydantic and lxml.

use crate::fixtures::installed;
use crate::support::{Project, marked};

#[track_caller]
fn check(fixture: &str) {
    let project = Project::new(fixture).env("VIRTUAL_ENV", installed("libraries"));
    marked::check_after_imports(&project, &mut project.server());
}

#[test]
fn fastapi_fills_parameters() {
    check(
        r#"
from contextlib import asynccontextmanager
from typing import Annotated
from fastapi import Depends, FastAPI, Request
from fastapi.testclient import TestClient
from pydantic import BaseModel, field_validator
def get_label():
    """One for each request."""
    yield b""
Label = Annotated[bytes, Depends(get_label)]
@asynccontextmanager
async def lifespan(app):
    app  #=> app: FastAPI
    app.state.limit = 1.5
    yield
app = FastAPI(lifespan=lifespan)
@app.get("/")
def index(request: Request, other: Label, label=Depends(get_label)):
    label  #=> label: bytes && One for each request.
    other  #=> One for each request.
    request.app.state.limit.hex  #=> float.hex && !guess
@app.middleware("http")
async def timing(request, call_next):
    request  #=> request: Request
    response = await call_next(request)
    response  #=> response: Response
@app.exception_handler(KeyError)
def missing(request, error):
    error  #=> error: KeyError
TestClient(app).get("/").raise_for_status  #=> Response.raise_for_status && !guess
class Book(BaseModel):
    weight: float
    @field_validator("weight")
    @classmethod
    def check(cls, value, info):
        value  #=> value: float
        info.field_name  #=> name of the current field
"#,
    );
}

#[test]
fn sqlalchemy_models_need_no_annotations() {
    check(
        r#"
from sqlalchemy import Column, DateTime, ForeignKey, String, inspect
from sqlalchemy.orm import declarative_base, relationship
Base = declarative_base()
class Member(Base):
    __tablename__ = "members"
    email = Column(String(80))
    joined = Column("since", DateTime)
    cards = relationship("Card")
class Card(Base):
    member_id = Column(ForeignKey("members.id"))
    member = relationship(Member)
Member.email.like  #=> Implement the `like` operator && !guess
Member().joined  #=> joined: datetime
Member().cards  #=> cards: list[Card]
Card().member.email  #=> email: str
Base.metadata.create_all  #=> Create all tables && !guess
inspect(Member).columns  #=> Mapper.columns
"#,
    );
}

#[test]
fn lxml_gives_elements() {
    check(
        r#"
from lxml import etree, html
html.fromstring("").find("p").getparent  #=> Returns the parent && !guess
etree.parse("a").getroot().findall("b")[0].getnext  #=> Returns the following sibling
"#,
    );
}
