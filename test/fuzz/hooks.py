"""Signs the fuzzer in, and puts real values into many of its requests, so that they reach business code."""

import json
import os
import random
import time
import uuid
from urllib.parse import urlsplit

import requests
import schemathesis

CONTEXT = json.loads(os.environ["FUZZ_CONTEXT"])
GATEWAY = CONTEXT["gatewayUrl"]
REAL = CONTEXT["real"]
RENEW_AFTER_SECONDS = 200
# The chance of each field to be made real: a request is left wild, is mixed, or is plausible throughout.
SHARES = [0, 0.7, 1, 1]

if urlsplit(GATEWAY).hostname != "127.0.0.1":
    raise ValueError(f"The fuzzer runs only against loopback, and not against {GATEWAY}")

dice = random.Random(CONTEXT["seed"])
session = {"renew_at": 0}
cursors = {}


def sign_in(login):
    answer = requests.post(f"{GATEWAY}/api/v1/auth/login", json=login, timeout=60)
    answer.raise_for_status()
    return answer.json()


def access_token():
    if time.monotonic() >= session["renew_at"]:
        session.update(sign_in(CONTEXT["login"]), renew_at=time.monotonic() + RENEW_AFTER_SECONDS)
    return session["access_token"]


def unique():
    return str(uuid.UUID(int=dice.getrandbits(128), version=4))


def made_real(fields, share, own):
    """`own` has the values that depend on the operation."""
    pools = {**REAL["fields"], **own}
    return {
        name: dice.choice(pools[name]) if pools.get(name) and dice.random() < share else value
        for name, value in fields.items()
    }


def plausible_body(path, body):
    """For the bodies whose fields must fit each other."""
    if path.endswith("/auth/login"):
        return dice.choice([REAL["login"], {"refresh_token": sign_in(REAL["login"])["refresh_token"]}])
    if path.endswith("/fraud/rules"):
        rule = dice.choice(REAL["rules"])
        shared = [*rule.keys() - {"kind"}, "action", "isActive", "description"]
        return {**rule, **{name: value for name, value in body.items() if name in shared}}
    if "confirmPassword" in body:
        return {**body, "confirmPassword": body.get("password")}
    return body


@schemathesis.hook
def before_call(ctx, case, kwargs):
    path = case.operation.path
    share = dice.choice(SHARES)
    token = CONTEXT["login"] and access_token()

    if case.path_parameters:
        ids = next((ids for part, ids in REAL["ids"].items() if f"/{part}/" in path), [])
        case.path_parameters = made_real(case.path_parameters, share, {"id": ids})
    if isinstance(case.query, dict):
        case.query = made_real(case.query, share, {"cursor": cursors.get(path)})
        if share == 1 and dice.random() < 0.8:
            case.query.pop("cursor", None)
    if isinstance(case.body, dict):
        fresh = {"email": [f"{unique()}@example.com"], "reference": [unique(), *REAL["references"]]}
        case.body = made_real(case.body, share, fresh)
        if share == 1:
            case.body = plausible_body(path, case.body)
        if share == 1 and token and path.endswith("/auth/logout"):
            # A session of its own, so that the run's lives on.
            doomed = sign_in(CONTEXT["login"])
            token, case.body = doomed["access_token"], {"refresh_token": doomed["refresh_token"]}

    # The product logs the request id, and the test counts by it.
    case.headers["X-Request-Id"] = f"fuzz.{CONTEXT['role']}.{case.operation.definition.raw['operationId']}"
    if token:
        case.headers["Authorization"] = f"Bearer {token}"


@schemathesis.hook
def after_call(ctx, case, response):
    if response.status_code == 200 and b'"nextCursor":"' in response.content:
        cursors[case.operation.path] = [response.json()["nextCursor"]]
