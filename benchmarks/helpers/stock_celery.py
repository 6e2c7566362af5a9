"""Celery as it comes, with tasks that do nothing. A reply is one RPUSH, which is cheaper than a result backend."""

import os

import redis
from celery import Celery

app = Celery("stock", broker=os.environ.get("STOCK_BROKER_URL"))
app.conf.task_ignore_result = True
replies = redis.Redis.from_url(os.environ["STOCK_BROKER_URL"]) if "STOCK_BROKER_URL" in os.environ else None


@app.task(name="noop")
def noop(reply: bool = False) -> None:
    if reply and replies:
        replies.rpush("stock:replies", 1)
