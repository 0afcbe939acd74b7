use std::process::Command;

use super::check;
use crate::fixtures;

#[test]
fn clients_have_their_operations_parameters_and_responses() {
    check(
        "frameworks",
        r#"
import boto3
s3 = boto3.Session().client(service_name="s3")
s3.get_object  #=> Retrieves an object && services/s3/client/get_object.html
s3.put_object(Bucket="b", ACL=...)  #=> canned ACL
s3.get_object()["Body"].read  #=> StreamingBody.read
s3.head_object().get("LastModified").year  #=> datetime && !guess
for page in s3.get_paginator("list_objects_v2").paginate():
    page["Contents"][0]["Key"].lower  #=> str.lower && !guess
    page["Contents"  #=> Metadata about each object
    ]
s3.exceptions.NoSuchKey  #=> key does not exist
s3.upload_file  #=> Upload a file to an S3 object && !self
s3.send_message  #=> nothing
boto3.client("sqs").send_message  #=> Delivers a message
boto3.client("no-such-service").get_object  #=> nothing
boto3.client("../s3").get_object  #=> nothing
"#,
    );
}

#[test]
fn resources_have_their_actions_and_collections() {
    check(
        "frameworks",
        r#"
import boto3
bucket = boto3.resource("s3").Bucket("logs")
bucket.put_object  #=> Adds an object && (*, Key && s3/bucket/put_object.html
for summary in bucket.objects.filter(Prefix="a"):
    summary.last_modified  #=> last_modified: datetime
boto3.resource("dynamodb").Table("t").query(KeyConditionExpression=...)  #=> partition key
"#,
    );
}

/// botocore's own spelling of each operation, with its many exceptions, must lead to a card.
#[test]
fn operations_are_found_as_botocore_spells_them() {
    let script = r#"
import botocore, botocore.session
print("import boto3")
for service in ["storagegateway", "wafv2", "mturk"]:
    print(f"client = boto3.client({service!r})")
    for name in botocore.session.get_session().get_service_model(service).operation_names:
        print(f"client.{botocore.xform_name(name)}  #=> Client.{botocore.xform_name(name)}(")
"#;
    let python = fixtures::installed("frameworks/bin/python");
    let output = Command::new(python).args(["-B", "-c", script]).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    check("frameworks", &String::from_utf8(output.stdout).unwrap());
}

#[test]
fn the_name_on_a_card_can_be_looked_up() {
    let project = super::project("frameworks", "");
    for (name, wanted) in [
        ("boto3.S3Client.put_object", "Adds an object"),
        ("boto3.S3controlClient.create_job", "Batch Operations"),
        ("boto3.S3Bucket.delete_objects", "multiple objects"),
        ("boto3.S3ListObjectsV2Paginator.paginate", "objects in a bucket"),
        ("boto3.S3GetObjectOutput.Body", "Object data"),
    ] {
        crate::support::assert_contains(&project.run(&["show", name]).stdout, wanted);
    }
}
