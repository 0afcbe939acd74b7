from typing import TypeVar, overload

from sqlalchemy.inspection import Inspectable
from sqlalchemy.orm import DeclarativeBase, InstanceState, Mapper
from sqlalchemy.sql.schema import Table

_T = TypeVar("_T")

keywords_from = {
    "sqlalchemy.ext.asyncio.async_sessionmaker": ["sqlalchemy.orm.Session"],
}

@hint("sqlalchemy.inspection.inspect")
@overload
def inspect(subject: type, raiseerr: bool = True) -> Mapper: ...
@overload
def inspect(subject: Inspectable[_T], raiseerr: bool = True) -> _T: ...
@overload
def inspect(subject: object, raiseerr: bool = True) -> InstanceState: ...

@hint("sqlalchemy.orm.declarative_base", "sqlalchemy.ext.declarative.declarative_base")
def declarative_base(*args: object, **options: object) -> type[DeclarativeBase]: ...

@hint("sqlalchemy.orm.DeclarativeBase")
class Base:
    __table__: Table
