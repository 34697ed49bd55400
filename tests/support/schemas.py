import json
from importlib import resources

import jsonschema


def errors_in(document):
    schema = json.loads(
        (resources.files("wavecert.oracle") / f"schemas/{document['format']}.json").read_text()
    )
    return [error.message for error in jsonschema.Draft202012Validator(schema).iter_errors(document)]
